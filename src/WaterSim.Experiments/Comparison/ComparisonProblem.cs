using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Comparison;

/// <summary>What a <see cref="PairwiseComparison"/> is asked.</summary>
internal sealed record ComparisonProblem
{
    /// <summary>Of two points.</summary>
    public required SamplingDesign Sampling { get; init; }

    public required Goal Goal { get; init; }

    /// <summary>P*: the probability of a correct ranking.</summary>
    public required double Probability { get; init; }

    /// <summary>Δμ: the smallest true difference that must be ranked correctly.</summary>
    public required double Difference { get; init; }

    public required Correlation Correlation { get; init; }

    public required int PilotYears { get; init; }

    /// <summary>The work limit for one alternative.</summary>
    public required long MaxYears { get; init; }

    /// <summary>
    /// For a model that cannot run on: a run is then a row of whole replications, and each counts here as one year.
    /// </summary>
    public required bool ByReplications { get; init; }
}
