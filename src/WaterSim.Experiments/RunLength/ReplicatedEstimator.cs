using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Fishman's independent replications. A pilot estimates m, and then either all of them or the last alone are run on
/// until their mean is known well enough.
/// </summary>
[Stored("replicated-estimator")]
internal sealed class ReplicatedEstimator : Estimator
{
    // Means that are constant or skewed are run on, but only until they are this many times as long as the pilot's.
    private const int MaxGrowthInDoubt = 1024;

    /// <param name="sampling">Of one point.</param>
    /// <param name="years">The length of each replication in the pilot.</param>
    /// <param name="preferred">To extend all, or one if that is enough.</param>
    public static ReplicatedEstimator Start(
        EstimationRequirement requirement,
        SamplingDesign sampling,
        int replications,
        long years,
        ReplicationExtension preferred
    )
    {
        var runs = ReplicatedRuns.AtStart(sampling, replications);
        return new ReplicatedEstimator { Stage = new PilotReplications(requirement, runs, years, preferred) };
    }

    /// <summary>
    /// Eq. 12d: the length to which the last replication must go; null if the others alone leave too much error.
    /// </summary>
    public static double? LengthOfOne(double m, int replications, long years, double quantile, double halfWidth)
    {
        if (m == 0)
            return years;

        double allowedError = halfWidth * replications / quantile;
        double denominator = (years * allowedError * allowedError) - (m * (replications - 1));
        return denominator > 0 ? Math.Ceiling(years * Math.Max(1, m / denominator)) : null;
    }

    /// <summary>The first length of every replication, which shows how to go on.</summary>
    [Stored("replicated-estimator-pilot")]
    private sealed record PilotReplications(
        EstimationRequirement Requirement,
        ReplicatedRuns Runs,
        long Years,
        ReplicationExtension Preferred
    ) : Stage
    {
        public override Round Ask() => new("pilot", Runs.ExtendAll(Years));

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Runs.AcceptAll(outcomes);
            var check = new ReplicationCheck(Runs, Requirement, lastErrorScale: 0);
            double? lengthOfOne = LengthOfOne(check.M, Runs.Count, Years, check.Quantile, check.AllowedHalfWidth);
            var costs = new ExtensionCosts(
                OfAll: Math.Max(0, check.RequiredYears - Years) * Runs.Count,
                OfOne: lengthOfOne - Years
            );

            bool mayExtendOne = Preferred == ReplicationExtension.One && !check.IsDoubtful;
            if (mayExtendOne && lengthOfOne > Years && IsWithinLimit(lengthOfOne.Value))
                return new ExtendingOne(Requirement, Runs, costs, PilotM: check.M, Years: (long)lengthOfOne.Value);

            Stage? longer = new ExtendingAll(Requirement, Runs, costs, PilotYears: Years).PlannedAfter(check);
            return longer ?? check.Measure(Preferred, costs);
        }

        private bool IsWithinLimit(double lengthOfOne) =>
            lengthOfOne + ((Runs.Count - 1) * Years) <= Requirement.MaxYears;
    }

    /// <summary>Eq. 11: runs every replication on, and checks again.</summary>
    [Stored("replicated-estimator-all")]
    private sealed record ExtendingAll(
        EstimationRequirement Requirement,
        ReplicatedRuns Runs,
        ExtensionCosts Costs,
        long PilotYears
    ) : Stage
    {
        /// <summary>The length of each replication after this round.</summary>
        public long Years { get; init; }

        public double LastErrorScale { get; init; }

        public double LaterSteps { get; init; }

        public override Round Ask() => new("longer replications", Runs.ExtendAll(Years)) { LaterSteps = LaterSteps };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Runs.AcceptAll(outcomes);
            var check = new ReplicationCheck(Runs, Requirement, LastErrorScale);
            Stage? longer = PlannedAfter(check);
            return longer ?? check.Measure(ReplicationExtension.All, Costs);
        }

        /// <summary>The round that a check calls for; null if the runs need not or may not grow.</summary>
        public ExtendingAll? PlannedAfter(ReplicationCheck check)
        {
            double wanted = check.RequiredYears;
            if (check.IsDoubtful && check.Years < MaxGrowthInDoubt * PilotYears)
                wanted = Math.Max(wanted, 2 * check.Years);
            wanted = Math.Min(wanted, Requirement.MaxYears / Runs.Count);
            if (wanted <= check.Years)
                return null;

            long years = (long)Math.Min(wanted, MaxGrowth * check.Years);
            return this with
            {
                Years = years,
                LastErrorScale = check.OwnErrorScale,
                LaterSteps = (wanted - years) * Runs.Count * Runs.Sampling.StepsEach / PilotYears,
            };
        }
    }

    /// <summary>Eq. 12: runs the last replication on to <paramref name="Years"/>, once.</summary>
    [Stored("replicated-estimator-one")]
    private sealed record ExtendingOne(
        EstimationRequirement Requirement,
        ReplicatedRuns Runs,
        ExtensionCosts Costs,
        double PilotM,
        long Years
    ) : Stage
    {
        public override Round Ask() => new("longer replications", [Runs.Extend(Runs.Count - 1, Years)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Runs.Accept(Runs.Count - 1, outcomes[0]);
            var outputs = Runs.Outputs();
            double halfWidth = HalfWidth();
            bool reached = halfWidth <= Requirement.Precision.HalfWidthAround(outputs[Requirement.Output].Mean);
            return new Measurement(outputs, halfWidth, Runs.TotalYears, PilotM, reached)
            {
                Extension = ReplicationExtension.One,
                Costs = Costs,
            };
        }

        // From the variance of Eq. 12b.
        private double HalfWidth()
        {
            double quantile = Distributions.TwoSidedQuantile(Requirement.Precision.Confidence, Runs.Count - 1);
            double reciprocalLengths = ((Runs.Count - 1.0) / Runs.YearsOf(0)) + (1.0 / Years);
            return quantile * Math.Sqrt(PilotM * reciprocalLengths) / Runs.Count;
        }
    }
}
