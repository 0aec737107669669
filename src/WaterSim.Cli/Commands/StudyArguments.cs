using System.CommandLine;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands;

/// <summary>The argument and options of every command that reads a study.</summary>
internal sealed class StudyArguments
{
    private readonly Argument<string> study = new("study") { Description = "The study file, in YAML or JSON." };
    private readonly Option<string[]> settings = new("--set")
    {
        Description = "Changes one value of the study. May be repeated.",
        HelpName = "KEY=VALUE",
    };
    private readonly Option<long?> seed = CommonOptions.Seed();

    public StudyArguments(Command command)
    {
        command.Arguments.Add(study);
        command.Options.Add(settings);
        command.Options.Add(seed);
    }

    /// <param name="ownSettings">The command's own, which come after the user's.</param>
    public Plan Load(ParseResult parsed, params string[] ownSettings)
    {
        List<string> all = [.. parsed.GetValue(settings) ?? []];
        if (parsed.GetValue(seed) is { } value)
            all.Add($"seed={value}");
        return Registry.Reader.Load(parsed.GetRequiredValue(study), [.. all, .. ownSettings]);
    }
}
