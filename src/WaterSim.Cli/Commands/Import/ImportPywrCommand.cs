using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Pywr.Conversion;

namespace WaterSim.Cli.Commands.Import;

/// <summary><c>import pywr</c>: writes a Pywr model as a study, with its time series beside it.</summary>
internal sealed class ImportPywrCommand : CommandWithExample
{
    public const string Example = "watersim import pywr model.json --out basin.yaml";

    private readonly Argument<string> model = new("model") { Description = "The Pywr model's JSON file." };
    private readonly Option<string> output = new("--out")
    {
        Description = "The study to write. Its time series go beside it.",
        HelpName = "STUDY",
        Required = true,
    };
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replaces files that exist already." };

    public ImportPywrCommand()
        : base("pywr", "Converts a Pywr model exactly, or lists what stands in the way.", Example)
    {
        Arguments.Add(model);
        AddOptions(output, overwrite);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string modelPath = parsed.GetRequiredValue(model);
        string studyPath = parsed.GetRequiredValue(output);
        RequireFileName(studyPath, modelPath);

        var imported = PywrConverter.Convert(modelPath, Path.GetFileName(studyPath));
        string folder = Path.GetDirectoryName(studyPath) ?? "";
        var files = imported.Files.ToDictionary(file => Path.Combine(folder, file.Key), file => file.Value);
        if (!parsed.GetValue(overwrite))
            RequireNothingLost(files);
        foreach (var (path, text) in files)
            OutputFile.Write(path, file => file.Write(text));

        foreach (string note in imported.Notes)
            Screen.Note(note);
        Screen.Report(imported.Plan.Warnings);
        Screen.Line($"Wrote {string.Join(" and ", files.Keys.Reverse())}. Next:");
        Screen.Line($"  watersim run {ShellText.Word(studyPath)}");
    }

    private static void RequireFileName(string study, string model)
    {
        bool isFolder = Directory.Exists(study) || Path.GetFileName(study) == "";
        if (isFolder || Path.GetFullPath(study) == Path.GetFullPath(model))
        {
            throw new InputException(
                new Location(study),
                "--out must name a new file for the study.",
                "Give one such as basin.yaml."
            );
        }
    }

    private static void RequireNothingLost(Dictionary<string, string> files)
    {
        foreach (var (path, text) in files)
        {
            if (File.Exists(path) && File.ReadAllText(path) != text)
            {
                throw new InputException(
                    new Location(path),
                    "This file exists already, and differs from the one to be written.",
                    "Name another with --out, or pass --overwrite."
                );
            }
        }
    }
}
