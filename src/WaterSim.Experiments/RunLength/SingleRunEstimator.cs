using WaterSim.Core.Models;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Fishman's single run: estimate m (Eq. 18d), run on to the length that it calls for (Eq. 18f), and check again with
/// all the data.
/// </summary>
[Stored("single-run-estimator")]
internal sealed class SingleRunEstimator : Estimator
{
    // A run that has not settled by this length is taken to have long memory, or to be constant.
    private const long MaxYearsToSettle = 65_536;

    private const double MinGrowth = 1.05;
    private const int MinBatchesToJudgeSkewness = 32;

    /// <param name="pilotYears">A multiple of <see cref="SingleRunSeries.PeriodsPerBlock"/>.</param>
    public static SingleRunEstimator Start(
        EstimationRequirement requirement,
        Replica replica,
        double stepsPerYear,
        long pilotYears
    ) => new() { Stage = new PilotRun(new SingleRunSetup(requirement, replica, stepsPerYear, pilotYears)) };

    /// <summary>What every stage of the run is given.</summary>
    private sealed record SingleRunSetup(
        EstimationRequirement Requirement,
        Replica Replica,
        double StepsPerYear,
        long PilotYears
    )
    {
        public RunSegment Observe(RunPosition from, long yearsEach, long periods) =>
            new(Replica, from, yearsEach, periods) { Keep = [Requirement.Output] };
    }

    /// <summary>Shows how many years to discard.</summary>
    [Stored("single-run-pilot")]
    private sealed record PilotRun(SingleRunSetup Setup) : Stage
    {
        public override Round Ask() => new("pilot", [Setup.Observe(RunPosition.Start, 1, Setup.PilotYears)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var pilot = (RunSegmentOutcome)outcomes[0];
            long warmupYears = Warmup.Length(pilot.Sample.Kept[0]);
            return warmupYears > 0 ? new DiscardingWarmup(Setup, warmupYears) : GrowingRun.After(pilot, Setup, 0);
        }
    }

    /// <summary>
    /// Starts the run again and passes over its warm-up, so that every output leaves out the same years.
    /// </summary>
    [Stored("single-run-warmup")]
    private sealed record DiscardingWarmup(SingleRunSetup Setup, long WarmupYears) : Stage
    {
        public override Round Ask() =>
            new("pilot", [new RunSegment(Setup.Replica, RunPosition.Start, WarmupYears, Periods: 1)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
            new PilotAfterWarmup(Setup, WarmupYears, ((RunSegmentOutcome)outcomes[0]).End);
    }

    /// <summary>The pilot again, from the end of the warm-up.</summary>
    [Stored("single-run-pilot-after-warmup")]
    private sealed record PilotAfterWarmup(SingleRunSetup Setup, long WarmupYears, RunPosition From) : Stage
    {
        public override Round Ask() => new("pilot", [Setup.Observe(From, 1, Setup.PilotYears)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
            GrowingRun.After((RunSegmentOutcome)outcomes[0], Setup, WarmupYears);
    }

    /// <summary>Lengthens the run, round by round, until a check finds it long enough.</summary>
    [Stored("single-run-growing")]
    private sealed record GrowingRun(SingleRunSetup Setup, long WarmupYears, SingleRunSeries Series) : Stage
    {
        /// <summary>The length of the run after this round.</summary>
        public long TargetYears { get; init; }

        public double LaterYears { get; init; }

        public double LastErrorScale { get; init; }

        /// <summary>Set for the one extension that a run gets after it has failed to settle.</summary>
        public bool IsLastChance { get; init; }

        private Precision Precision => Setup.Requirement.Precision;

        public static Stage After(RunSegmentOutcome pilot, SingleRunSetup setup, long warmupYears) =>
            new GrowingRun(setup, warmupYears, SingleRunSeries.Of(pilot, setup.Requirement.Output)).Check();

        public override Round Ask()
        {
            long periods = (TargetYears - Series.Years) / Series.YearsEach;
            var segment = Setup.Observe(Series.End, Series.YearsEach, periods);
            return new Round("long run", [segment]) { LaterSteps = LaterYears * Setup.StepsPerYear };
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Series.Add((RunSegmentOutcome)outcomes[0]);
            return Check();
        }

        // Cochran's rule, for batches that are long enough to be independent.
        private static bool IsTooSkewed(AutocorrelatedSeries values, MeanVarianceEstimate estimate)
        {
            int batchSize = Math.Min(estimate.Window, values.Length / MinBatchesToJudgeSkewness);
            return FirstStageCheck.IsTooShort(values.Batched(batchSize).Moments);
        }

        private Stage Check()
        {
            long years = Series.Years;
            var values = new AutocorrelatedSeries(Series.Values);
            var estimate = MeanVarianceEstimate.Of(values);
            double ownErrorScale = estimate.ErrorScale(Precision.Confidence) * Series.YearsEach;
            double errorScale = Math.Max(ownErrorScale, LastErrorScale);
            double requiredYears = Precision.RequiredLength(errorScale, Series.Means[Setup.Requirement.Output]);

            bool isDoubtful = values.Moments.IsConstant || IsTooSkewed(values, estimate);
            bool hasSettled = estimate.Converged && !isDoubtful;
            bool trustsEstimate = hasSettled || years >= MaxYearsToSettle;
            bool isLongEnough = trustsEstimate && years >= requiredYears;
            bool givesUp = IsLastChance && !hasSettled;
            if (isLongEnough || givesUp)
                return Measure(estimate, errorScale, requiredYears, isDoubtful);

            if (GrownTowards(trustsEstimate ? requiredYears : 2.0 * years) is not { } longer)
                return Measure(estimate, errorScale, requiredYears, isDoubtful);

            return longer with
            {
                LastErrorScale = estimate.Converged ? ownErrorScale : 0,
                IsLastChance = !hasSettled && years >= MaxYearsToSettle,
            };
        }

        // Null if the work limit allows no growth.
        private GrowingRun? GrownTowards(double wantedYears)
        {
            long maxYears = Setup.Requirement.MaxYears;
            double finalYears = Math.Min(Math.Max(wantedYears, MinGrowth * Series.Years), maxYears);
            double nextYears = Math.Min(finalYears, MaxGrowth * Series.Years);

            long yearsEach = Series.YearsEachFor(nextYears);
            long blockYears = SingleRunSeries.PeriodsPerBlock * yearsEach;
            long blocks = Math.Min((long)Math.Ceiling(nextYears / blockYears), maxYears / blockYears);
            long targetYears = blocks * blockYears;
            if (targetYears <= Series.Years)
                return null;

            Series.MergeInto(yearsEach);
            return this with { TargetYears = targetYears, LaterYears = Math.Max(0, finalYears - targetYears) };
        }

        private Measurement Measure(
            MeanVarianceEstimate estimate,
            double errorScale,
            double requiredYears,
            bool isDoubtful
        )
        {
            long years = Series.Years;
            var persistence = estimate.InYears(Series.YearsEach);
            Moments[] outputs = [.. Series.Means.Select(mean => Moments.Of([mean]))];
            return new Measurement(outputs, Math.Sqrt(errorScale / years), years, persistence.M, years >= requiredYears)
            {
                SingleRun = new SingleRunAnalysis(persistence, WarmupYears, Series.AnnualVariance),
                IsDoubtful = isDoubtful,
            };
        }
    }
}
