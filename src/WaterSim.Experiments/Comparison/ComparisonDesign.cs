namespace WaterSim.Experiments.Comparison;

/// <summary>The runs that a comparison's pilot calls for, and what the pilot showed.</summary>
internal sealed record ComparisonDesign
{
    /// <summary>The length of each alternative's run.</summary>
    public required long[] Years { get; init; }

    /// <summary>The probability of ranking correctly two alternatives that differ by the stated difference.</summary>
    public required double Reliability { get; init; }

    /// <summary>False if the work limit cut the runs short.</summary>
    public required bool Reached { get; init; }

    /// <summary>Whether the runs were made longer than their variances need, because the years are skewed.</summary>
    public required bool IsLengthened { get; init; }

    /// <summary>The variance of each run's mean.</summary>
    public required double[] MeanVariances { get; init; }

    /// <summary>The variance of the difference of those means.</summary>
    public required double DifferenceVariance { get; init; }

    /// <summary>Of those variances.</summary>
    public required double DegreesOfFreedom { get; init; }

    /// <summary>The reliability that other lengths would have.</summary>
    public required ReliabilityPoint[] Curve { get; init; }

    /// <summary>As fitted, never <see cref="Correlation.Auto"/>.</summary>
    public required Correlation Correlation { get; init; }

    /// <summary>Whether the pilot looks to have long memory, whatever was fitted.</summary>
    public required bool HasLongMemory { get; init; }

    /// <summary>Of the two alternatives' values in the same year, under common random numbers.</summary>
    public required double? CrossCorrelation { get; init; }

    public required PilotStatistics[] Pilots { get; init; }
}

/// <summary>One alternative's years in the pilot.</summary>
/// <param name="Hurst">Set if they look to have long memory.</param>
internal sealed record PilotStatistics(double Mean, double Variance, double Lag1, double? Hurst);
