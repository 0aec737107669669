using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.BlackBox.Commands;

/// <summary><c>kind: command</c>: any program as a model.</summary>
internal sealed class CommandKind : IModelKind
{
    private const double DefaultTimeoutSeconds = 60;
    private const double MaxTimeoutSeconds = 1_000_000;
    private const int DefaultRetries = 3;
    private const int MaxRetries = 100;

    public string Name => "command";

    public ObjectSchema Keys =>
        new(
            new(
                "command",
                new ListSchema(Schema.Formula),
                "The program and its arguments, as a list. It runs in the study's folder, with no shell."
            ),
            ExternalModelDefinition.NameKey,
            new(
                "outputs",
                new UnionSchema(new ListSchema(Schema.Text), new MapSchema(Schema.Text)),
                "The outputs that it reports: a list, or a map from each to its unit.",
                Required: true
            ),
            new(
                "mode",
                new ChoiceSchema("worker", "process"),
                "worker (the default) keeps the program running, a JSON line a replication; process starts it for each."
            ),
            new("years", Schema.Formula, "The years in a replication, which it is told; 1 by default."),
            new("timeout", Schema.Number, "Seconds that one replication may take; 60 by default."),
            new("retries", Schema.Integer, "How many times a failed replication is tried again; 3 by default."),
            ExternalModelDefinition.FilesKey
        );

    public ModelDefinition Read(Section model, ModelContext context)
    {
        ExternalModelDefinition.ReadCommon(model, context);
        var (command, folder) = Locate(model, context);
        long years = context.Integer(model["years"], 1, ExternalModelDefinition.MaxYears) ?? 1;
        double seconds = model["timeout"]?.Number(above: 0, atMost: MaxTimeoutSeconds) ?? DefaultTimeoutSeconds;
        var program = new CommandModel
        {
            Info = new ModelInfo
            {
                Outputs = ReadOutputs(model["outputs"]),
                Steps = years,
                CanRunOn = false,
            },
            Parameters = context.Parameters.Names,
            Command = command,
            Folder = folder,
            OneProcessEach = model["mode"]?.Choice("worker", "process") == "process",
            Timeout = TimeSpan.FromSeconds(seconds),
            Retries = (int)(model["retries"]?.Integer(0, MaxRetries) ?? DefaultRetries),
            Where = (model["command"] ?? model.Field).Where,
        };

        string name = model["name"]?.Text() ?? AsWritten(model["command"]);
        string description = $"The model is the program \"{name}\". A replication is {Figures.Count(years, "year")}.";
        return new ExternalModelDefinition(program, description);
    }

    private static (IReadOnlyList<string> Command, string Folder) Locate(Section model, ModelContext context)
    {
        if (context.Files.Folder is { } folder)
            return (ReadCommand(model, context.Files), Path.GetFullPath(Path.Join(folder, ".")));

        // On a silo the study's own command is never run.
        var registered = ExternalModelDefinition.Registration(model, context, entry => entry.Command is not null);
        return (registered?.Command ?? [], registered?.Folder ?? "");
    }

    private static string AsWritten(Field? command)
    {
        if (command?.Node is not Sequence words)
            return "";
        return string.Join(' ', words.Items.OfType<Scalar>().Select(word => word.Text));
    }

    private static string[] ReadCommand(Section model, StudyFiles files)
    {
        if (model["command"] is not { } command)
        {
            if (model["name"] is null)
            {
                model.Field.Error(
                    "A command model needs \"command\".",
                    "Add it, as in \"command: [python3, model.py]\"."
                );
            }

            return [];
        }

        if (command.Node is not Sequence { Items.Count: > 0 })
        {
            command.Error(
                "\"command\" must be a list, because no shell splits it into words.",
                "Write it as [python3, model.py]."
            );
            return [];
        }

        string[] words = [.. command.List().Select(word => word.Text() ?? "")];
        if (Path.GetExtension(words[0]).ToLowerInvariant() is ".bat" or ".cmd")
            command.Error("A batch file would pass its arguments through a shell.", "Name the program that it runs.");

        // An edited script is another model, and must not resume this one's state.
        foreach (var (field, word) in command.List().Zip(words))
        {
            if (!Path.IsPathRooted(word) && File.Exists(Path.Join(files.Folder, word)))
                files.Fingerprint(field);
        }

        return words;
    }

    private static Output[] ReadOutputs(Field? field)
    {
        if (field is null)
            return [];

        Output[] outputs =
            field.Node is Mapping ? [.. field.Entries().Select(WithUnit)] : [.. field.List().Select(WithoutUnit)];
        int names = outputs.DistinctBy(output => output.Name).Count();

        // A single value has been reported already, as no list.
        if (field.Node is not Scalar && (names == 0 || names < outputs.Length))
            field.Error("\"outputs\" must name at least one output, and none twice.", "Write it as [cost, deficit].");
        return outputs;
    }

    private static Output WithUnit(Field entry)
    {
        string? unit = entry.Node is Scalar { IsNull: true } ? null : entry.Text();
        return new Output(entry.Name, unit, IsPathwise: true);
    }

    private static Output WithoutUnit(Field item) => new(item.Text() ?? "", IsPathwise: true);
}
