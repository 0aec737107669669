using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>
/// Simulates each alternative's paths in blocks, a few blocks a round, and keeps only their merged summary. Blocks are
/// numbered through the alternatives in order.
/// </summary>
[Stored("forecast")]
internal sealed class Forecast : Procedure
{
    // A step's work grows as the square of the producers, and a block's step must stay short.
    private const int MaxWorkInStep = 1 << 18;
    private const int MinPathsPerBlock = 16;
    private const int MaxPathsPerBlock = 512;

    // A checkpoint holds all of a round's blocks, so rounds are sized to about this many numbers.
    private const int NumbersPerRound = 1 << 19;
    private const int MinBlocksPerRound = 6;
    private const int MaxBlocksPerRound = 24;

    public required double[][] Alternatives { get; init; }

    public required ulong Key { get; init; }

    /// <summary>Of each alternative.</summary>
    public required long Paths { get; init; }

    /// <summary>It follows from the study alone, because the quantiles' last digits depend on it.</summary>
    public required int PathsPerBlock { get; init; }

    public required int BlocksPerRound { get; init; }

    public required int Steps { get; init; }

    public required int StepsPerYear { get; init; }

    /// <summary>One for each alternative that has been begun.</summary>
    public List<PathSummary> Summaries { get; init; } = [];

    /// <summary>Of all alternatives together.</summary>
    public long BlocksDone { get; set; }

    private long BlocksPerAlternative => DivideUp(Paths, PathsPerBlock);

    public static Forecast Of(EcosystemModel model, double[][] alternatives, long paths, ulong key)
    {
        var economy = model.Economy;
        int firms = economy.Firms.Length;
        long pathsThatFit = Math.Clamp(MaxWorkInStep / (firms * firms), MinPathsPerBlock, MaxPathsPerBlock);
        long blocks = DivideUp(paths, pathsThatFit);
        long numbersPerBlock = model.Summarised.Length * (pathsThatFit + (economy.Years * QuantileSketch.Size));
        return new Forecast
        {
            Alternatives = alternatives,
            Key = key,
            Paths = paths,
            PathsPerBlock = (int)DivideUp(paths, blocks),
            BlocksPerRound = (int)Math.Clamp(NumbersPerRound / numbersPerBlock, MinBlocksPerRound, MaxBlocksPerRound),
            Steps = economy.Steps,
            StepsPerYear = economy.StepsPerYear,
        };
    }

    public override Round? Next()
    {
        var (alternativesDone, blocksOfNext) = Math.DivRem(BlocksDone, BlocksPerAlternative);
        long pathsDone = (alternativesDone * Paths) + (blocksOfNext * PathsPerBlock);
        long allPaths = Paths * Alternatives.Length;
        if (pathsDone == allPaths)
            return null;

        long blocksLeft = (BlocksPerAlternative * Alternatives.Length) - BlocksDone;
        int blocks = (int)Math.Min(BlocksPerRound, blocksLeft);
        ForecastJob[] jobs = [.. Enumerable.Range(0, blocks).Select(i => JobOf(BlocksDone + i))];
        long lastPath = pathsDone + jobs.Sum(job => job.Paths);
        return new Round($"paths {pathsDone + 1:N0} to {lastPath:N0} of {allPaths:N0}", jobs)
        {
            LaterSteps = (double)(allPaths - lastPath) * Steps,
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        foreach (var summary in outcomes.Cast<PathSummary>())
        {
            bool beginsAlternative = BlocksDone % BlocksPerAlternative == 0;
            if (beginsAlternative)
                Summaries.Add(summary.Copy());
            else
                Summaries[^1].Add(summary);
            BlocksDone++;
        }
    }

    private static long DivideUp(long count, long size) => (count + size - 1) / size;

    private ForecastJob JobOf(long block)
    {
        var (alternative, ownBlock) = Math.DivRem(block, BlocksPerAlternative);
        long first = ownBlock * PathsPerBlock;
        int paths = (int)Math.Min(PathsPerBlock, Paths - first);
        return new ForecastJob((int)alternative, Alternatives[alternative], Key, first, paths, StepsPerYear);
    }
}
