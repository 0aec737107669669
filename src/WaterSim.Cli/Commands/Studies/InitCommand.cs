using System.CommandLine;
using System.Text;
using WaterSim.Cli.Commands.Flows;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Writing;
using WaterSim.Inflows.Reading;
using WaterSim.Network.Starters;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Studies;

internal sealed class InitCommand : ICommandDefinition
{
    private const string SchemaFile = "study.schema.json";

    public Command Create()
    {
        var example = new Argument<string?>("example")
        {
            Description =
                "The example to write, or a flow record to start a study from. With neither, the examples are listed.",
            HelpName = "example",
            Arity = ArgumentArity.ZeroOrOne,
        };
        example.CompletionSources.Add(_ => Examples.Names);
        var folder = new Argument<string?>("folder")
        {
            Description = "Where to write it; by default, a folder of the same name.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var record = new Option<string?>("--record")
        {
            Description = "The flow record, where its name could be an example's.",
            HelpName = "FILE",
        };
        var command = new CommandWithExample(
            "init",
            "Lists the bundled examples, writes one out, or starts a study from your own record.",
            "watersim init nile\nwatersim init gauge.csv my-river --unit m3/s"
        )
        {
            example,
            folder,
            record,
        };
        var reading = new KeyOptions(command, InflowsSchemas.Reading);
        command.SetAction(parsed =>
        {
            var (first, second) = (parsed.GetValue(example), parsed.GetValue(folder));
            if (parsed.GetValue(record) is { } path)
                Start(path, second ?? first, reading.Read(parsed, new Diagnostics()));
            else if (
                first is not null
                && !Examples.Names.Contains(first)
                && (File.Exists(first) || Path.HasExtension(first))
            )
                Start(first, second, reading.Read(parsed, new Diagnostics()));
            else if (reading.Given(parsed).FirstOrDefault() is { } option)
                throw new InputException(
                    null,
                    $"{option} says how to read a flow record, and none is named.",
                    "Name one, as in \"watersim init gauge.csv\"."
                );
            else if (first is not null)
                Write(second ?? first, $"{first}.yaml", Examples.Files(first));
            else
                List();
        });
        return command;
    }

    private static void List()
    {
        Screen.Table(
            ["example", "asks"],
            Examples.Names.Select(name => (IReadOnlyList<string>)[name, Examples.Title(name)]),
            textColumns: 2
        );
        Screen.Line();
        Screen.Line("Write one out with \"watersim init EXAMPLE\".");
    }

    private static void Start(string record, string? folder, Section reading)
    {
        var (text, used, whole) = StarterStudy.For(record, reading);
        if (RecordArguments.OtherColumns(used, whole) is { } others)
            Screen.Note($"The study uses \"{used.Columns[0].Name}\". {others}");
        RecordArguments.ShowRemarks(used);

        string name = Path.GetFileNameWithoutExtension(record),
            study = $"{name}.yaml";
        Write(
            folder ?? (name == record ? $"{name}-study" : name),
            study,
            new() { [study] = Encoding.UTF8.GetBytes(text), [Path.GetFileName(record)] = File.ReadAllBytes(record) }
        );
    }

    private static void Write(string folder, string study, Dictionary<string, byte[]> files)
    {
        // Editors that speak the YAML language server then complete and check the keys.
        files[study] = [.. Encoding.UTF8.GetBytes($"# yaml-language-server: $schema={SchemaFile}\n"), .. files[study]];

        foreach (var (name, content) in files)
        {
            string path = Path.Combine(folder, name);
            if (File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
                throw new InputException(
                    new Location(path),
                    "This file exists already, and differs from the one to be written.",
                    "Name another folder, or move the file away."
                );
        }

        files[SchemaFile] = Encoding.UTF8.GetBytes(StudySchema.Write(Registry.Catalogue));
        try
        {
            foreach (var (name, content) in files)
            {
                string path = Path.Combine(folder, name);
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                File.WriteAllBytes(path, content);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new Location(folder),
                $"The study cannot be written here: {exception.Message}",
                "Name another folder."
            );
        }

        Screen.Line($"Wrote {string.Join(", ", files.Keys)} in {folder}. Next:");
        Screen.Line($"  watersim run {ShellText.Word(Path.Combine(folder, study))}");
    }
}
