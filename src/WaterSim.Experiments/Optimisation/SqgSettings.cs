using System.Diagnostics;
using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// A search's problem and its timetable. Steps make rounds, after which the point moves; rounds make epochs, after
/// which the gains change.
/// </summary>
internal sealed record SqgSettings
{
    /// <summary>The longest that a search on a long run is by default, unless it perturbs simultaneously.</summary>
    public const long MaxDefaultSteps = 2_000_000;

    private const long MinDefaultSteps = 200_000;
    private const int DefaultEpochs = 1000;
    private const int MinEpochs = 20;
    private const int DefaultRoundsPerEpoch = 20;
    private const int MinEpochYears = 20;
    private const int MinWarmupsPerEpoch = 4;

    // Where a step is a block of replications.
    private const int DefaultBlocks = 500;
    private const int DefaultReplicationsPerStep = 40;

    private const int MaxVariablesForCentral = 8;
    private const int MaxVariablesForForward = 100;

    public required FeasibleRegion Region { get; init; }

    /// <summary>The outputs to follow.</summary>
    public required Goal[] Goals { get; init; }

    /// <summary>For a game: the goal that each variable serves. Otherwise all serve the first.</summary>
    public int[]? Owners { get; init; }

    public required SqgOptions Options { get; init; }

    public required Differences Differences { get; init; }

    /// <summary>Zero if a step is one time step of a long run.</summary>
    public required int ReplicationsPerStep { get; init; }

    public required double StepsPerYear { get; init; }

    public required long StepsPerRound { get; init; }

    public required long RoundsPerEpoch { get; init; }

    public required long Rounds { get; init; }

    [JsonIgnore]
    public bool StepsAreReplications => ReplicationsPerStep > 0;

    [JsonIgnore]
    public long Steps => Rounds * StepsPerRound;

    [JsonIgnore]
    public long Epochs => (Rounds + RoundsPerEpoch - 1) / RoundsPerEpoch;

    /// <summary>The rounds before the final window, which by default is the second half of the search.</summary>
    [JsonIgnore]
    public long WindowStart => Rounds - Math.Clamp((Options.FinalWindow / StepsPerRound) ?? (Rounds / 2), 1, Rounds);

    [JsonIgnore]
    public int Threads =>
        Differences switch
        {
            Differences.Forward => Region.Dimension + 1,
            Differences.Central => 2 * Region.Dimension,
            Differences.Simultaneous => 2,
            _ => throw new UnreachableException(),
        };

    /// <summary>Follows the options, and chooses what they leave open to suit the model.</summary>
    public static SqgSettings For(ModelInfo model, FeasibleRegion region, Goal[] goals, SqgOptions options)
    {
        var differences = options.Differences ?? DefaultDifferences(region.Dimension);

        // Simultaneous perturbation learns one direction an epoch, so it needs more of them.
        double lengthFactor = differences == Differences.Simultaneous ? Math.Ceiling(Math.Sqrt(region.Dimension)) : 1;
        bool byLongRun = options.ReplicationsPerStep is null && goals.All(goal => model.HasLongRun(goal.Output));
        var length = byLongRun ? OnLongRun(model, options, lengthFactor) : OnReplications(model, options, lengthFactor);

        double usualEpoch = length.Steps / (DefaultEpochs * lengthFactor);
        double shortestEpoch = Math.Min(length.MinStepsPerEpoch, (double)length.Steps / MinEpochs);
        return new SqgSettings
        {
            Region = region,
            Goals = goals,
            Options = options,
            Differences = differences,
            ReplicationsPerStep = length.ReplicationsPerStep,
            StepsPerYear = model.StepsPerYear,
            StepsPerRound = length.StepsPerRound,
            RoundsPerEpoch = (long)Math.Ceiling(Math.Max(usualEpoch, shortestEpoch) / length.StepsPerRound),
            Rounds = (length.Steps + length.StepsPerRound - 1) / length.StepsPerRound,
        };
    }

    /// <summary>The model steps that all threads together simulate in a round.</summary>
    public double ModelStepsPerRound(ModelInfo model)
    {
        double perStep = StepsAreReplications ? ReplicationsPerStep * model.StepsEach() : 1;
        return Threads * (StepsPerRound * perStep);
    }

    private static Differences DefaultDifferences(int variables) =>
        variables switch
        {
            <= MaxVariablesForCentral => Differences.Central,
            <= MaxVariablesForForward => Differences.Forward,
            > MaxVariablesForForward => Differences.Simultaneous,
        };

    private static SearchLength OnReplications(ModelInfo model, SqgOptions options, double lengthFactor)
    {
        int replications = options.ReplicationsPerStep ?? DefaultReplicationsPerStep;
        return new SearchLength(
            Steps: options.Steps ?? (long)(DefaultBlocks * lengthFactor),
            StepsPerRound: options.StepsPerRound ?? 1,
            MinStepsPerEpoch: 1,
            ReplicationsPerStep: model.IsRandom ? replications : 1
        );
    }

    private static SearchLength OnLongRun(ModelInfo model, SqgOptions options, double lengthFactor)
    {
        // By default an epoch is as long as a replication, and a round is a whole number of years.
        long usualSteps = Math.Clamp(DefaultEpochs * model.Steps, MinDefaultSteps, MaxDefaultSteps);
        long steps = options.Steps ?? (long)(lengthFactor * usualSteps);
        double usualRound = steps / (DefaultEpochs * lengthFactor) / DefaultRoundsPerEpoch;
        double yearsPerRound = Math.Max(1, Math.Floor(usualRound / model.StepsPerYear));
        long stepsPerRound = options.StepsPerRound ?? (long)Math.Round(yearsPerRound * model.StepsPerYear);

        // An epoch must outlast the system's memory: a higher threshold costs at once and pays later.
        double minStepsPerEpoch = Math.Max(MinEpochYears * model.StepsPerYear, MinWarmupsPerEpoch * model.WarmupSteps);
        return new SearchLength(steps, stepsPerRound, minStepsPerEpoch, ReplicationsPerStep: 0);
    }

    /// <summary>The parts of the timetable that depend on what a step is.</summary>
    private sealed record SearchLength(
        long Steps,
        long StepsPerRound,
        double MinStepsPerEpoch,
        int ReplicationsPerStep
    );
}
