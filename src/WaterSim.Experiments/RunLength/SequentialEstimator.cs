using WaterSim.Core.Models;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Adds whole replications until their mean is known well enough: Stein's two stages, repeated until a check on all the
/// data agrees.
/// </summary>
[Stored("sequential-estimator")]
internal sealed class SequentialEstimator : Estimator
{
    /// <param name="sampling">Of one point.</param>
    /// <param name="pilot">The replications to begin with, where the model is random.</param>
    public static SequentialEstimator Start(
        EstimationRequirement requirement,
        SamplingDesign sampling,
        ModelInfo model,
        long pilot
    )
    {
        var sampler = Sampler.WithFirstStage(sampling, model.IsRandom ? pilot : 1);
        return new SequentialEstimator
        {
            Stage = new AddingReplications(requirement, sampler, model.YearsEach(), model.IsRandom),
        };
    }

    /// <summary>The one stage, whose first round is the pilot.</summary>
    [Stored("sequential-estimator-adding")]
    private sealed record AddingReplications(
        EstimationRequirement Requirement,
        Sampler Sampler,
        long YearsEach,
        bool IsRandom
    ) : Stage
    {
        public double LastErrorScale { get; init; }

        public double LaterSteps { get; init; }

        public override Round Ask()
        {
            string stage = Sampler.Count(0) == 0 ? "pilot" : "more replications";
            return new Round(stage, Sampler.Requests()) { LaterSteps = LaterSteps };
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Sampler.Accept(outcomes);
            var sample = Sampler.Outputs[0][Requirement.Output];
            double ownErrorScale = ErrorScaleOf(sample);
            double errorScale = Math.Max(ownErrorScale, LastErrorScale);
            double required = Math.Ceiling(Requirement.Precision.RequiredLength(errorScale, sample.Mean));

            bool isTooShort = IsRandom && FirstStageCheck.IsTooShort(sample);
            double wanted = isTooShort ? Math.Max(required, 2 * sample.Count) : required;
            wanted = Math.Min(wanted, Requirement.MaxYears / YearsEach);
            if (wanted > sample.Count)
                return GrownTowards(wanted) with { LastErrorScale = ownErrorScale };

            return new Measurement(
                Sampler.Outputs[0],
                HalfWidth: Math.Sqrt(errorScale / sample.Count),
                Years: sample.Count * YearsEach,
                M: sample.Variance * YearsEach,
                Reached: sample.Count >= required
            )
            {
                Extension = ReplicationExtension.None,
                IsDoubtful = isTooShort || (IsRandom && sample.IsConstant),
            };
        }

        private double ErrorScaleOf(Moments sample)
        {
            double halfWidth = sample.IsConstant
                ? 0
                : Distributions.HalfWidth(sample, Requirement.Precision.Confidence);
            return halfWidth * halfWidth * sample.Count;
        }

        private AddingReplications GrownTowards(double wanted)
        {
            long total = (long)Math.Min(wanted, MaxGrowth * Sampler.Count(0));
            Sampler.Totals[0] = total;
            return this with { LaterSteps = (wanted - total) * Sampler.Design.StepsEach };
        }
    }
}
