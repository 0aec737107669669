using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>
/// Simulates each alternative's paths in blocks, a few blocks a round, and keeps only their merged outlook.
/// </summary>
[Stored("forecast")]
internal sealed class Forecast : Procedure
{
    private const int LargestBlock = 512,
        SmallestBlock = 16,
        MinBlocks = 6,
        MaxBlocks = 24;

    // A checkpoint holds all of a round's blocks, so rounds are sized to about this many numbers.
    private const int NumbersPerRound = 1 << 19;

    public required double[][] Alternatives { get; init; }

    public required ulong Key { get; init; }

    public required long Paths { get; init; }

    /// <summary>It follows from the study alone, because the quantiles' last digits depend on it.</summary>
    public required int PathsPerBlock { get; init; }

    public required int BlocksPerRound { get; init; }

    public required int Steps { get; init; }

    public required int StepsPerYear { get; init; }

    /// <summary>By alternative.</summary>
    public required PathSummary?[] Outlooks { get; init; }

    /// <summary>Of all alternatives together.</summary>
    public long BlocksDone { get; set; }

    private long BlocksEach => (Paths + PathsPerBlock - 1) / PathsPerBlock;

    public static Forecast Of(EcosystemModel model, double[][] alternatives, long paths, ulong key)
    {
        var economy = model.Economy;

        // A step's work grows as the square of the producers, and a block's step must stay short.
        long most = Math.Clamp((1 << 18) / (economy.Firms.Length * economy.Firms.Length), SmallestBlock, LargestBlock),
            blocks = (paths + most - 1) / most;
        return new Forecast
        {
            Alternatives = alternatives,
            Key = key,
            Paths = paths,
            PathsPerBlock = (int)((paths + blocks - 1) / blocks),
            BlocksPerRound = (int)
                Math.Clamp(
                    NumbersPerRound / (model.Summarised.Length * (most + (economy.Years * QuantileSketch.Size))),
                    MinBlocks,
                    MaxBlocks
                ),
            Steps = economy.Steps,
            StepsPerYear = economy.StepsPerYear,
            Outlooks = new PathSummary?[alternatives.Length],
        };
    }

    public override Round? Next()
    {
        long all = Paths * Alternatives.Length,
            done = (BlocksDone / BlocksEach * Paths) + (BlocksDone % BlocksEach * PathsPerBlock);
        if (done == all)
            return null;

        ForecastJob[] jobs =
        [
            .. Enumerable
                .Range(0, (int)Math.Min(BlocksPerRound, (BlocksEach * Alternatives.Length) - BlocksDone))
                .Select(i => Job(BlocksDone + i)),
        ];
        long until = done + jobs.Sum(job => job.Paths);
        return new Round($"paths {done + 1:N0} to {until:N0} of {all:N0}", jobs)
        {
            LaterSteps = (double)(all - until) * Steps,
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        foreach (var outlook in outcomes.Cast<PathSummary>())
        {
            ref var known = ref Outlooks[BlocksDone++ / BlocksEach];
            known?.Add(outlook);
            known ??= outlook.Copy();
        }
    }

    private ForecastJob Job(long block)
    {
        long alternative = block / BlocksEach,
            first = block % BlocksEach * PathsPerBlock;
        return new ForecastJob(
            (int)alternative,
            Alternatives[alternative],
            Key,
            first,
            (int)Math.Min(PathsPerBlock, Paths - first),
            StepsPerYear
        );
    }
}
