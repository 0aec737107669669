using System.CommandLine;
using System.Text;
using WaterSim.Cli.Commands.Flows;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Inflows.Reading;
using WaterSim.Network.Starters;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Studies;

/// <summary><c>init</c>: writes a folder with a study that is ready to run.</summary>
internal sealed class InitCommand : CommandWithExample
{
    private const string SchemaFile = "study.schema.json";

    private readonly Argument<string?> example = new("example")
    {
        Description =
            "The example to write, or a flow record to start a study from. With neither, the examples are listed.",
        HelpName = "example",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Argument<string?> folder = new("folder")
    {
        Description = "Where to write it; by default, a folder of the same name.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> record = new("--record")
    {
        Description = "The flow record, where its name could be an example's.",
        HelpName = "FILE",
    };
    private readonly KeyOptions reading;

    public InitCommand()
        : base(
            "init",
            "Lists the bundled examples, writes one out, or starts a study from your own record.",
            "watersim init nile",
            "watersim init gauge.csv my-river --unit m3/s"
        )
    {
        example.CompletionSources.Add(_ => BundledExamples.Names);
        Arguments.Add(example);
        Arguments.Add(folder);
        AddOptions(record);
        reading = new KeyOptions(this, InflowsSchemas.Reading);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string? name = parsed.GetValue(example);
        string? target = parsed.GetValue(folder);
        if (parsed.GetValue(record) is { } path)
        {
            // The only argument is then the folder.
            StartFromRecord(path, target ?? name, parsed);
            return;
        }

        if (name is not null && IsRecord(name))
        {
            StartFromRecord(name, target, parsed);
            return;
        }

        if (reading.Given(parsed).FirstOrDefault() is { } option)
        {
            throw new InputException(
                null,
                $"{option} says how to read a flow record, and none is named.",
                "Name one, as in \"watersim init gauge.csv\"."
            );
        }

        if (name is null)
            ListExamples();
        else
            WriteStudy(target ?? name, $"{name}.yaml", BundledExamples.Files(name));
    }

    private static bool IsRecord(string name) =>
        !BundledExamples.Names.Contains(name) && (File.Exists(name) || Path.HasExtension(name));

    private static void ListExamples()
    {
        var rows = BundledExamples.Names.Select(name => new[] { name, BundledExamples.Title(name) });
        Screen.Table(["example", "asks"], rows, textColumns: 2);
        Screen.Line();
        Screen.Line("Write one out with \"watersim init EXAMPLE\".");
    }

    private void StartFromRecord(string path, string? target, ParseResult parsed)
    {
        var (text, used, whole) = StarterStudy.For(path, reading.Read(parsed, new Diagnostics()));
        if (RecordArguments.OtherColumns(used, whole) is { } others)
            Screen.Note($"The study uses \"{used.Columns[0].Name}\". {others}");
        RecordArguments.ShowRemarks(used);

        string name = Path.GetFileNameWithoutExtension(path);
        string study = $"{name}.yaml";
        var files = new Dictionary<string, byte[]>
        {
            [study] = Encoding.UTF8.GetBytes(text),
            [Path.GetFileName(path)] = File.ReadAllBytes(path),
        };

        // A record with no extension has the name that the folder would take.
        string defaultTarget = name == path ? $"{name}-study" : name;
        WriteStudy(target ?? defaultTarget, study, files);
    }

    /// <param name="study">Which of the files is the study.</param>
    private static void WriteStudy(string target, string study, Dictionary<string, byte[]> files)
    {
        // Editors that speak the YAML language server then complete and check the keys.
        byte[] schemaLine = Encoding.UTF8.GetBytes($"# yaml-language-server: $schema={SchemaFile}\n");
        files[study] = [.. schemaLine, .. files[study]];
        RequireNothingLost(target, files);

        // The schema is ours, so an older one is replaced.
        files[SchemaFile] = Encoding.UTF8.GetBytes(StudySchema.Write(Registry.Catalogue));
        WriteFiles(target, files);
        Screen.Line($"Wrote {string.Join(", ", files.Keys)} in {target}. Next:");
        Screen.Line($"  watersim run {ShellText.Word(Path.Combine(target, study))}");
    }

    private static void RequireNothingLost(string target, Dictionary<string, byte[]> files)
    {
        foreach (var (name, content) in files)
        {
            string path = Path.Combine(target, name);
            if (File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
            {
                throw new InputException(
                    new Location(path),
                    "This file exists already, and differs from the one to be written.",
                    "Name another folder, or move the file away."
                );
            }
        }
    }

    private static void WriteFiles(string target, Dictionary<string, byte[]> files)
    {
        try
        {
            foreach (var (name, content) in files)
            {
                var file = new FileInfo(Path.Combine(target, name));
                file.Directory?.Create();
                File.WriteAllBytes(file.FullName, content);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new Location(target),
                $"The study cannot be written here: {exception.Message}",
                "Name another folder."
            );
        }
    }
}
