using WaterSim.Experiments.RunLength;

namespace WaterSim.Questions.Estimation;

/// <summary>The <c>answer</c> of <c>estimate</c>. Maps are by alternative.</summary>
/// <param name="Years">Observed years, in all replications together.</param>
internal sealed record EstimateAnswer(
    string Output,
    string Method,
    double Confidence,
    bool Reached,
    IReadOnlyDictionary<string, long> Years,
    IReadOnlyDictionary<string, MeanEstimate> Estimates
);

/// <summary>One alternative's mean, and how it was measured.</summary>
/// <param name="HalfWidth">At the confidence asked for.</param>
/// <param name="M">The variance of the mean, times the years.</param>
internal sealed record MeanEstimate(double Mean, double HalfWidth, double M, bool Reached)
{
    /// <summary>Null for a single run.</summary>
    public ReplicationExtension? Extend { get; init; }

    /// <summary>The years still needed after the pilot, by extending every replication.</summary>
    public double? ExtraYearsAll { get; init; }

    /// <summary>The same by extending one; null where no length of one would do.</summary>
    public double? ExtraYearsOne { get; init; }

    /// <summary>Years discarded. This and the rest belong to a single run.</summary>
    public long? WarmupYears { get; init; }

    public bool? Converged { get; init; }

    public double? Hurst { get; init; }

    /// <summary>The window that <see cref="M"/> comes from, in years.</summary>
    public int? Window { get; init; }

    public IReadOnlyList<WindowEstimate>? Windows { get; init; }
}
