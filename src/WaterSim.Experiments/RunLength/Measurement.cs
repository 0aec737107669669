using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.RunLength;

/// <summary>An estimator's result: one alternative's mean, and how well it is known.</summary>
/// <param name="Outputs">Over the replications; a single run counts as one.</param>
/// <param name="Years">Observed years, in all replications together.</param>
/// <param name="M">Fishman's m, in years: the variance of the mean is m / years.</param>
/// <param name="Reached">False if the interval is wider than was asked.</param>
[Stored("measurement")]
internal sealed record Measurement(Moments[] Outputs, double HalfWidth, long Years, double M, bool Reached) : FinalStage
{
    /// <summary>The observations were still constant, or too skewed for a normal interval.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>How the replications were extended; null for a single run.</summary>
    public ReplicationExtension? Extension { get; init; }

    /// <summary>Set where replications could be run on.</summary>
    public ExtensionCosts? Costs { get; init; }

    /// <summary>Set for a single run.</summary>
    public SingleRunAnalysis? SingleRun { get; init; }
}

/// <summary>The years that a pilot of replications said were still needed.</summary>
/// <param name="OfAll">By extending every replication.</param>
/// <param name="OfOne">By extending one; null where no length of one would do.</param>
internal sealed record ExtensionCosts(double OfAll, double? OfOne);

/// <summary>What a single run showed of its years.</summary>
/// <param name="Persistence">The final estimate of m, with it and its windows in years.</param>
/// <param name="WarmupYears">Years discarded, beyond the model's own warm-up.</param>
/// <param name="AnnualVariance">The variance of one year's value.</param>
internal sealed record SingleRunAnalysis(MeanVarianceEstimate Persistence, long WarmupYears, double AnnualVariance)
{
    /// <summary>How many successive years say as much of the mean as one independent year would.</summary>
    [JsonIgnore]
    public double CorrelationTime => AnnualVariance > 0 ? Persistence.M / AnnualVariance : 1;
}
