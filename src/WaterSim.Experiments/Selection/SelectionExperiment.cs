using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.RunLength;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// A whole selection: a pilot for the length of batches if observations come from long runs, then the check of any
/// constraints, then the choice among the feasible. Each stage has its own random numbers, and the last two share the
/// error equally.
/// </summary>
[Stored("contest")]
internal sealed class SelectionExperiment : StagedProcedure<SelectionExperimentResult>
{
    /// <summary>Starts with observations as the problem's sampling gives them.</summary>
    public static SelectionExperiment Start(SelectionProblem problem) => new() { Stage = CheckOrChoose(problem) };

    /// <summary>Starts by measuring how long the batches of one long run must be to be nearly independent.</summary>
    public static SelectionExperiment StartWithBatchPilot(SelectionProblem problem, double stepsPerYear) =>
        new() { Stage = BatchPilot.Begin(problem, stepsPerYear) };

    private static Stage CheckOrChoose(SelectionProblem problem)
    {
        if (problem.Constraints.Length > 0)
            return new CheckingConstraints(problem, Feasibility.Start(problem));
        return new ChoosingAmongAll(problem, problem.StartSelector());
    }

    /// <summary>One long run of each of a few alternatives, evenly spread.</summary>
    [Stored("selection-batch-pilot")]
    private sealed record BatchPilot(SelectionProblem Problem, double StepsPerYear, Estimator[] Runs) : Stage
    {
        private const int MaxRuns = 10;
        private const int PilotYears = 1024;

        // This leaves a batch's variance about 2% short.
        private const int CorrelationTimesPerBatch = 20;

        public static BatchPilot Begin(SelectionProblem problem, double stepsPerYear)
        {
            var sampling = problem.Sampling.Fresh("batch pilot");
            int count = Math.Min(MaxRuns, sampling.Points.Length);
            int last = sampling.Points.Length - 1;
            var points = Enumerable.Range(0, count).Select(i => i * last / Math.Max(1, count - 1));

            // Any precision will do, so each run stops as soon as its estimate of m has settled.
            var anyPrecision = new Precision(double.MaxValue, IsRelative: false, Confidence: 0.95);
            var requirement = new EstimationRequirement(problem.Goal.Output, anyPrecision, MaxYears: long.MaxValue);
            return new BatchPilot(problem, stepsPerYear, [.. points.Select(StartRun)]);

            Estimator StartRun(int point) =>
                SingleRunEstimator.Start(requirement, sampling.LongRun(point), stepsPerYear, PilotYears);
        }

        public override Round Ask() => ProcedureGroup.Ask(Runs);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            ProcedureGroup.Accept(Runs, outcomes, elapsed);
            if (!ProcedureGroup.IsFinished(Runs))
                return this;

            var analyses = Runs.Select(run => run.Result.SingleRun).OfType<SingleRunAnalysis>().ToList();
            double correlationTime = Math.Max(1, analyses.Max(analysis => analysis.CorrelationTime));
            long batchYears = (long)Math.Ceiling(CorrelationTimesPerBatch * correlationTime);
            var inBatches = Problem with
            {
                Sampling = Problem.Sampling.InBatches(batchYears, StepsPerYear),
                BatchesStayCorrelated = analyses.Any(analysis => !analysis.Persistence.Converged),
            };
            return CheckOrChoose(inBatches);
        }
    }

    /// <summary>The choice, where there are no constraints.</summary>
    [Stored("selection-among-all")]
    private sealed record ChoosingAmongAll(SelectionProblem Problem, Selector Selector) : Stage
    {
        public override Round Ask() => Selector.Ask();

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Selector.Accept(outcomes, elapsed);
            if (!Selector.IsFinished())
                return this;

            var choice = Selector.Result;
            return new SelectionExperimentResult(Problem, Feasibility: null, choice, choice.Outputs, choice.Sampling);
        }
    }

    /// <summary>Finds the alternatives that meet the constraints.</summary>
    [Stored("selection-constraints")]
    private sealed record CheckingConstraints(SelectionProblem Problem, Feasibility Check) : Stage
    {
        public override Round Ask() => Check.Ask();

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Check.Accept(outcomes, elapsed);
            if (!Check.IsFinished())
                return this;

            var sampler = Check.Sampler;
            int[] feasible = Check.FeasiblePoints();
            if (feasible.Length == 0)
                return new SelectionExperimentResult(Problem, Check, Choice: null, sampler.Outputs, sampler.Design);

            var rest = Problem.Requirement with
            {
                Probability = Problem.Requirement.ProbabilityAtHalfTheError,
                MaxObservations = Problem.Requirement.MaxObservations - sampler.Observations,
            };
            var sampling = Problem.Sampling.Fresh("feasible").Subset(feasible);
            var amongFeasible = Problem with { Sampling = sampling, Requirement = rest };
            return new ChoosingAmongFeasible(Problem, Check, amongFeasible.StartSelector());
        }
    }

    /// <summary>The choice among those that met them.</summary>
    [Stored("selection-among-feasible")]
    private sealed record ChoosingAmongFeasible(SelectionProblem Problem, Feasibility Check, Selector Selector) : Stage
    {
        public override Round Ask() => Selector.Ask();

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Selector.Accept(outcomes, elapsed);
            if (!Selector.IsFinished())
                return this;

            // Where nothing is random, the choice only repeated the replications of the check.
            var choice = Selector.Result;
            Moments[][] outputs = [.. Check.Sampler.Outputs];
            if (Problem.IsRandom)
            {
                foreach (var (point, later) in Check.FeasiblePoints().Zip(choice.Outputs))
                    outputs[point] = Sample.Merge(outputs[point], later);
            }

            return new SelectionExperimentResult(Problem, Check, choice, outputs, choice.Sampling);
        }
    }
}
