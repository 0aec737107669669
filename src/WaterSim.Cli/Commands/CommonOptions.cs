using System.CommandLine;
using WaterSim.Cluster.Hosting;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() =>
        new("--json") { Description = "Prints one JSON document, and nothing else, on standard output." };

    public static Option<long?> Seed() =>
        NumberOptions.Whole("--seed", "The seed of every random number.", 0, StudyReader.MaxSeed);

    public static Option<long?> Threads() =>
        NumberOptions.Whole(
            "--threads",
            "How many threads simulate; one a core by default.",
            1,
            WorkerSettings.MaxThreads
        );

    /// <summary>The value of <see cref="Threads"/>, or its default.</summary>
    public static int GetThreads(this ParseResult parsed, Option<long?> threads) =>
        (int)(parsed.GetValue(threads) ?? Environment.ProcessorCount);
}
