namespace WaterSim.Experiments.Comparison;

/// <summary>The runs that a pilot calls for.</summary>
/// <param name="Correlation">As fitted, never <see cref="Correlation.Auto"/>.</param>
/// <param name="Reliability">Of ranking correctly two alternatives that differ by the stated difference.</param>
/// <param name="Variances">Of the two means, and of their difference.</param>
/// <param name="Freedom">Of those variances.</param>
/// <param name="Reached">False if the work limit cut the runs short.</param>
internal sealed record ComparisonDesign(
    long[] Years,
    Correlation Correlation,
    double Reliability,
    double[] Variances,
    double Freedom,
    bool Reached,
    PilotStatistics[] Pilots,
    ReliabilityPoint[] Curve
)
{
    /// <summary>Of the two alternatives' values in the same year, under common random numbers.</summary>
    public double? CrossCorrelation { get; init; }

    /// <summary>Whether the pilot looks to have long memory, whatever was fitted.</summary>
    public bool HasLongMemory { get; init; }

    /// <summary>Whether the runs were made longer than their variances need, because the years are skewed.</summary>
    public bool IsLengthened { get; init; }
}
