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

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(study);

    /// <summary>Each <c>--set</c>, and <c>--seed</c> as one more.</summary>
    public IReadOnlyList<string> Settings(ParseResult parsed) =>
        parsed.GetValue(seed) is { } value
            ? [.. parsed.GetValue(settings) ?? [], $"seed={value}"]
            : parsed.GetValue(settings) ?? [];

    public Plan Load(ParseResult parsed) => Registry.Reader.Load(Path(parsed), Settings(parsed));
}
