using System.CommandLine;

namespace WaterSim.Cli.Commands.Studies;

/// <summary>The options of every command that writes a result folder.</summary>
internal sealed class ResultOptions
{
    private readonly Option<string?> folder = new("--out")
    {
        Description = "The folder for the results; by default results/STUDY_NAME.",
        HelpName = "DIR",
    };
    private readonly Option<bool> overwrite = new("--overwrite")
    {
        Description = "Replaces a finished result, or another study, in that folder.",
    };
    private readonly Option<bool> json = CommonOptions.Json();

    public ResultOptions(Command command)
    {
        command.Options.Add(folder);
        command.Options.Add(overwrite);
        command.Options.Add(json);
    }

    public ResultWriter Read(ParseResult parsed) =>
        new(parsed.GetValue(folder), parsed.GetValue(overwrite), parsed.GetValue(json));
}
