using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.BlackBox.Commands;

internal sealed class CommandKind : IModelKind
{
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
        var registered = context.Files.Folder is null
            ? ExternalModelDefinition.Registration(model, context, entry => entry.Command is not null)
            : null;
        long years = context.Integer(model["years"], 1, ExternalModelDefinition.MaxYears) ?? 1;
        var program = new CommandModel
        {
            Info = new ModelInfo
            {
                Outputs = ReadOutputs(model["outputs"]),
                Steps = years,
                CanRunOn = false,
            },
            Parameters = context.Parameters.Names,
            Command = context.Files.Folder is null ? registered?.Command ?? [] : ReadCommand(model, context.Files),
            Folder = registered?.Folder ?? Path.GetFullPath(Path.Join(context.Files.Folder, ".")),
            OneProcessEach = model["mode"]?.Choice("worker", "process") == "process",
            Timeout = TimeSpan.FromSeconds(model["timeout"]?.Number(above: 0, atMost: 1_000_000) ?? 60),
            Retries = (int)(model["retries"]?.Integer(0, 100) ?? 3),
            Where = (model["command"] ?? model.Field).Where,
        };
        string called = model["name"]?.Text()
            ?? string.Join(
                ' ',
                model["command"]?.Node is Sequence words ? words.Items.OfType<Scalar>().Select(word => word.Text) : []
            );
        return new ExternalModelDefinition(
            program,
            $"The model is the program \"{called}\". A replication is {Figures.Count(years, "year")}."
        );
    }

    private static string[] ReadCommand(Section model, StudyFiles files)
    {
        if (model["command"] is not { } command)
        {
            if (model["name"] is null)
                model.Field.Error(
                    "A command model needs \"command\".",
                    "Add it, as in \"command: [python3, model.py]\"."
                );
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
        Output[] outputs =
            field?.Node is Mapping
                ?
                [
                    .. field
                        .Entries()
                        .Select(entry => new Output(
                            entry.Name,
                            entry.Node is Scalar { IsNull: true } ? null : entry.Text(),
                            IsPathwise: true
                        )),
                ]
                : [.. (field?.List() ?? []).Select(item => new Output(item.Text() ?? "", IsPathwise: true))];
        if (
            field is { Node: not Scalar }
            && (outputs.Length == 0 || outputs.DistinctBy(output => output.Name).Count() < outputs.Length)
        )
            field.Error("\"outputs\" must name at least one output, and none twice.", "Write it as [cost, deficit].");
        return outputs;
    }
}
