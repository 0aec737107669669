using WaterSim.Core.Statistics;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.RunLength;

/// <summary>How well an output's mean is to be known.</summary>
/// <param name="Amount">
/// Half the width of the interval, or its share of the mean if <paramref name="IsRelative"/>.
/// </param>
/// <param name="MaxYears">The work limit for one alternative.</param>
internal sealed record Precision(int Output, double Amount, bool IsRelative, double Confidence, long MaxYears)
{
    /// <summary>A share is of the true mean, which may be smaller than the estimate by the half-width itself.</summary>
    public double Around(double mean) => IsRelative ? Amount / (1 + Amount) * Math.Abs(mean) : Amount;
}

/// <summary>One alternative's estimate.</summary>
/// <param name="Outputs">Over the replications; a single run has one.</param>
/// <param name="Years">Observed years, in all replications together.</param>
/// <param name="M">Fishman's m, in years: the variance of the mean is m / years.</param>
/// <param name="Reached">False if the interval is wider than was asked.</param>
internal sealed record Measurement(Moments[] Outputs, double HalfWidth, long Years, double M, bool Reached)
{
    /// <summary>A single run's final check, with m and the windows in years.</summary>
    public MeanVarianceEstimate? Persistence { get; init; }

    /// <summary>Years discarded from a single run, beyond the model's own warm-up.</summary>
    public long? WarmupYears { get; init; }

    /// <summary>The variance of one year's value, from a single run.</summary>
    public double? AnnualVariance { get; init; }

    public ReplicationExtension? Extension { get; init; }

    /// <summary>The years that the pilot said were still needed, by extending every replication.</summary>
    public double? CostOfAll { get; init; }

    /// <summary>The same by extending one; null where no length of one would do.</summary>
    public double? CostOfOne { get; init; }

    /// <summary>The observations were still constant, or too skewed for a normal interval.</summary>
    public bool IsDoubtful { get; init; }
}

/// <summary>Runs one alternative until its mean is known well enough.</summary>
internal abstract class Estimator : Procedure
{
    /// <summary>
    /// An early estimate of the length needed can be wild, so a round multiplies the length by this at most.
    /// </summary>
    protected const int FastestGrowth = 16;

    public required Precision Precision { get; init; }

    /// <summary>Null until the end.</summary>
    public Measurement? Measurement { get; set; }

    /// <summary>
    /// The squared half-width times years at the last check. The next check takes the larger, so that one low estimate
    /// of m cannot end the run.
    /// </summary>
    public double LastSpread { get; set; }
}
