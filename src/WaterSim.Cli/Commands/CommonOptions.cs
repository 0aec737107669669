using System.CommandLine;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class CommonOptions
{
    public const int MaxThreads = 1024;

    public static Option<bool> Json() =>
        new("--json") { Description = "Prints one JSON document, and nothing else, on standard output." };

    public static Option<long?> Seed() => Whole("--seed", "The seed of every random number.", 0, StudyReader.MaxSeed);

    public static Option<long?> Threads() =>
        Whole("--threads", "How many threads simulate; one a core by default.", 1, MaxThreads);

    /// <summary>A whole number within bounds; null if the option is not given.</summary>
    public static Option<long?> Whole(string name, string description, long least, long most) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                if (long.TryParse(result.Tokens[0].Value, out long value) && value >= least && value <= most)
                    return value;
                result.AddError(
                    $"{name} is \"{result.Tokens[0].Value}\", but must be a whole number from {least:N0} to {most:N0}."
                );
                return null;
            },
        };
}
