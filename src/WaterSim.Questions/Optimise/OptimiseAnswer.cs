using WaterSim.Experiments.Optimisation;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

/// <summary>The <c>answer</c> of <c>optimize</c>.</summary>
internal sealed record OptimiseAnswer
{
    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    /// <summary>On replications that played no part in finding or choosing the rule.</summary>
    public required Estimate Value { get; init; }

    public required string Objective { get; init; }

    public required string Direction { get; init; }

    /// <summary>How much better than the starting rule; null if the model is undefined there.</summary>
    public Estimate? Gain { get; init; }

    /// <summary>
    /// False if the chosen search stopped early or was still moving, or a slice shows a better point.
    /// </summary>
    public required bool Settled { get; init; }

    /// <summary>
    /// The parameters that make no difference, or less than the indifference, anywhere on their slices.
    /// </summary>
    public required IReadOnlyList<string> Flat { get; init; }

    public required double Indifference { get; init; }

    public required long Steps { get; init; }

    public required long StepsPerRound { get; init; }

    /// <summary>Null where a step is one time step of a long run.</summary>
    public int? ReplicationsPerStep { get; init; }

    public required Differences Differences { get; init; }

    public required IReadOnlyList<SearchPath> Searches { get; init; }

    /// <summary>By parameter, with the others held at the answer.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<SliceValue>> Slices { get; init; }
}

/// <summary>One search, with its moving averages at up to a hundred steps.</summary>
internal sealed record SearchPath(
    IReadOnlyDictionary<string, double> Start,
    IReadOnlyDictionary<string, double> End,
    bool Chosen,
    IReadOnlyList<long> Steps,
    IReadOnlyList<double> Objective,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Parameters
);

/// <summary>The mean objective where one parameter is moved to <paramref name="At"/>.</summary>
/// <param name="HalfWidth">Of the difference from the answer.</param>
internal sealed record SliceValue(double At, double Mean, double HalfWidth);
