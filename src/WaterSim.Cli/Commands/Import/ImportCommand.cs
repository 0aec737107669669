using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Pywr.Conversion;

namespace WaterSim.Cli.Commands.Import;

internal sealed class ImportCommand : ICommandDefinition
{
    private const string Example = "watersim import pywr model.json --out basin.yaml";

    public Command Create()
    {
        var model = new Argument<string>("model") { Description = "The Pywr model's JSON file." };
        var output = new Option<string>("--out")
        {
            Description = "The study to write. Its time series go beside it.",
            HelpName = "STUDY",
            Required = true,
        };
        var overwrite = new Option<bool>("--overwrite") { Description = "Replaces files that exist already." };
        var pywr = new CommandWithExample(
            "pywr",
            "Converts a Pywr model exactly, or lists what stands in the way.",
            Example
        )
        {
            model,
            output,
            overwrite,
        };
        pywr.SetAction(parsed =>
            Import(parsed.GetRequiredValue(model), parsed.GetRequiredValue(output), parsed.GetValue(overwrite))
        );
        return new CommandWithExample("import", "Converts another tool's model to a study.", Example) { pywr };
    }

    private static void Import(string model, string study, bool overwrite)
    {
        if (
            Directory.Exists(study)
            || Path.GetFileName(study) == ""
            || Path.GetFullPath(study) == Path.GetFullPath(model)
        )
            throw new InputException(
                new Location(study),
                "--out must name a new file for the study.",
                "Give one such as basin.yaml."
            );

        var imported = PywrConverter.Convert(model, Path.GetFileName(study));
        var files = imported.Files.ToDictionary(
            file => Path.Combine(Path.GetDirectoryName(study) ?? "", file.Key),
            file => file.Value
        );
        foreach (var (path, text) in files)
        {
            if (!overwrite && File.Exists(path) && File.ReadAllText(path) != text)
                throw new InputException(
                    new Location(path),
                    "This file exists already, and differs from the one to be written.",
                    "Name another with --out, or pass --overwrite."
                );
        }

        foreach (var (path, text) in files)
            OutputFile.Write(path, file => file.Write(text));
        foreach (string note in imported.Notes)
            Screen.Note(note);
        Screen.Report(imported.Plan.Warnings);
        Screen.Line($"Wrote {string.Join(" and ", files.Keys.Reverse())}. Next:");
        Screen.Line($"  watersim run {ShellText.Word(study)}");
    }
}
