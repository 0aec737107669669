using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

internal enum Differences
{
    /// <summary>n + 1 threads, as published.</summary>
    Forward,

    /// <summary>2n threads, and no bias from curvature.</summary>
    Central,

    /// <summary>Two threads, which perturb all variables at once by random signs.</summary>
    Simultaneous,
}

/// <summary>
/// A search's problem and its pace. Steps make rounds, after which the point moves; rounds make epochs, after which the
/// gains change.
/// </summary>
/// <param name="Goals">The outputs to follow.</param>
/// <param name="Replications">In one step; zero if a step is one time step of a long run.</param>
internal sealed record SqgSettings(
    FeasibleRegion Region,
    Goal[] Goals,
    SqgOptions Options,
    Differences Differences,
    int Replications,
    double StepsPerYear,
    long StepsPerRound,
    long RoundsPerEpoch,
    long Rounds
)
{
    private const int DefaultEpochs = 1000,
        DefaultRoundsPerEpoch = 20,
        LeastEpochYears = 20;
    private const int DefaultBlocks = 500,
        DefaultReplications = 40;
    private const int MostForCentral = 8,
        MostForForward = 100;

    /// <summary>For a game: the goal that each variable serves. Otherwise all serve the first.</summary>
    public int[]? Owners { get; init; }

    [JsonIgnore]
    public long Steps => Rounds * StepsPerRound;

    [JsonIgnore]
    public long Epochs => (Rounds + RoundsPerEpoch - 1) / RoundsPerEpoch;

    [JsonIgnore]
    public long WindowRounds => Math.Clamp(Options.FinalWindow / StepsPerRound ?? Rounds / 2, 1, Rounds);

    [JsonIgnore]
    public int Threads =>
        Differences switch
        {
            Differences.Forward => Region.Size + 1,
            Differences.Central => 2 * Region.Size,
            _ => 2,
        };

    public static SqgSettings For(ModelInfo model, FeasibleRegion region, Goal[] goals, SqgOptions options)
    {
        var differences = options.Differences
            ?? region.Size switch
            {
                <= MostForCentral => Differences.Central,
                <= MostForForward => Differences.Forward,
                _ => Differences.Simultaneous,
            };

        // Simultaneous perturbation learns one direction an epoch, so it needs more of them.
        double more = differences == Differences.Simultaneous ? Math.Ceiling(Math.Sqrt(region.Size)) : 1;
        if (options.ReplicationsPerStep is not null || !goals.All(goal => model.HasLongRun(goal.Output)))
        {
            int replications = model.IsRandom ? options.ReplicationsPerStep ?? DefaultReplications : 1;
            return Paced(
                replications,
                options.Steps ?? (long)(DefaultBlocks * more),
                options.StepsPerRound ?? 1,
                leastEpoch: 1
            );
        }

        // An epoch must outlast the system's memory: a higher threshold costs at once and pays later.
        long steps = options.Steps ?? (long)(more * Math.Clamp(DefaultEpochs * model.Steps, 200_000, 2_000_000));
        double leastEpoch = Math.Max(LeastEpochYears * model.StepsPerYear, 4 * model.WarmupSteps);
        double years = Math.Max(
            1,
            Math.Floor(steps / (DefaultEpochs * more) / DefaultRoundsPerEpoch / model.StepsPerYear)
        );
        return Paced(0, steps, options.StepsPerRound ?? (long)Math.Round(years * model.StepsPerYear), leastEpoch);

        SqgSettings Paced(int replications, long steps, long perRound, double leastEpoch)
        {
            const int LeastEpochs = 20;
            double epoch = Math.Max(steps / (DefaultEpochs * more), Math.Min(leastEpoch, (double)steps / LeastEpochs));
            return new(
                region,
                goals,
                options,
                differences,
                replications,
                model.StepsPerYear,
                perRound,
                (long)Math.Ceiling(epoch / perRound),
                (steps + perRound - 1) / perRound
            );
        }
    }

    /// <summary>The model steps that one thread simulates in a round.</summary>
    public double ModelSteps(ModelInfo model) =>
        StepsPerRound * (Replications == 0 ? 1 : Replications * model.StepsEach());
}
