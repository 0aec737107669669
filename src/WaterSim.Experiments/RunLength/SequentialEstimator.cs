using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Adds whole replications until their mean is known well enough: Stein's two stages, with a final check.
/// </summary>
[Stored("sequential-estimator")]
internal sealed class SequentialEstimator : Estimator
{
    /// <summary>Of one point, with the pilot's total already asked for.</summary>
    public required Sampler Sampler { get; init; }

    public required long YearsEach { get; init; }

    /// <summary>False for a model whose replications are all the same.</summary>
    public required bool IsRandom { get; init; }

    public double LaterSteps { get; set; }

    public override Round? Next() =>
        Measurement is not null
            ? null
            : new Round(Sampler.Count(0) == 0 ? "pilot" : "more replications", Sampler.Requests())
            {
                LaterSteps = LaterSteps,
            };

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        var sample = Sampler.Outputs[0][Precision.Output];
        double halfWidth = sample.IsConstant ? 0 : Distributions.HalfWidth(sample, Precision.Confidence),
            tolerance = Precision.Around(sample.Mean);
        double spread = Math.Max(halfWidth * halfWidth * sample.Count, LastSpread),
            needed = spread == 0 ? 0 : Math.Ceiling(spread / tolerance / tolerance);
        bool doubtful = IsRandom && FirstStageCheck.IsTooShort(sample);
        LastSpread = halfWidth * halfWidth * sample.Count;

        double wanted = Math.Min(Math.Max(needed, doubtful ? 2 * sample.Count : 0), Precision.MaxYears / YearsEach);
        if (wanted > sample.Count)
        {
            Sampler.Totals[0] = (long)Math.Min(wanted, (double)FastestGrowth * sample.Count);
            LaterSteps = (wanted - Sampler.Totals[0]) * Sampler.Source.StepsEach;
            return;
        }

        Measurement = new(
            Sampler.Outputs[0],
            Math.Sqrt(spread / sample.Count),
            sample.Count * YearsEach,
            sample.Variance * YearsEach,
            sample.Count >= needed
        )
        {
            Extension = ReplicationExtension.None,
            IsDoubtful = doubtful || (IsRandom && sample.IsConstant),
        };
    }
}
