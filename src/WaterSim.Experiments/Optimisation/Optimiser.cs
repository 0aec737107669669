using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Searches from several starts, selects among their ends and the starting rule, and then measures the winner and
/// slices through it. Each stage has its own random numbers, so the reported value is not flattered by having been
/// chosen.
/// </summary>
[Stored("optimiser")]
internal sealed class Optimiser : StagedProcedure<Optimum>
{
    // Of the pilot, and of the selection.
    private const int FirstStage = 50;

    public static Optimiser Start(OptimisationProblem problem, ModelInfo model, int searches) =>
        new() { Stage = new SearchingFromStarts(problem, problem.StartSearches(model, searches)) };

    /// <summary>Runs all the searches side by side.</summary>
    [Stored("optimiser-searches")]
    private sealed record SearchingFromStarts(OptimisationProblem Problem, SqgSearch[] Searches) : Stage
    {
        public override Round Ask() => ProcedureGroup.Ask(Searches);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            ProcedureGroup.Accept(Searches, outcomes, elapsed);
            return ProcedureGroup.IsFinished(Searches) ? new CandidatePilot(Problem, Searches) : this;
        }
    }

    /// <summary>Finds the candidates at which the model is defined, and how finely they can be told apart.</summary>
    [Stored("optimiser-pilot")]
    private sealed record CandidatePilot(OptimisationProblem Problem, SqgSearch[] Searches) : Stage
    {
        // By default the indifference is a thousandth of the objective, unless telling the leaders apart so finely
        // would take many thousands of replications.
        private const double ShareOfObjective = 1e-3;
        private const double IndifferencesPerDeviation = 20;
        private const double MinIndifference = 1e-100;

        // The selection may run each candidate for this many times the validation's replications.
        private const int MaxValidationsEach = 10;

        public bool ToleratesFaults { get; init; } = true;

        public override Round Ask()
        {
            ulong key = Seeds.Derive(Problem.Key, "pilot");
            long count = Problem.Validation.IsRandom ? FirstStage : 1;
            var requests = Problem.Candidates(Searches).Select(point => Problem.Request(point, key, count));
            return new Round("validation", [.. requests.Select(AsWork)]);

            Work AsWork(Replications request) => ToleratesFaults ? new FallibleReplications(request) : request;
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            // If the model is undefined everywhere, asking again with no tolerance reports the fault with its place in
            // the study.
            int[] defined = [.. Enumerable.Range(0, outcomes.Count).Where(i => outcomes[i] is Sample)];
            if (defined.Length == 0)
                return this with { ToleratesFaults = false };

            double indifference = Problem.Indifference ?? DefaultIndifference(outcomes.OfType<Sample>());
            var selector = StartSelector(defined, indifference);
            return new SelectingCandidate(Problem, Searches, defined, indifference, selector);
        }

        private double DefaultIndifference(IEnumerable<Sample> samples)
        {
            var goal = Problem.Goal;
            Sample[] ranked = [.. samples.OrderByDescending(sample => goal.Sign * sample.Outputs[goal.Output].Mean)];
            var best = ranked[0];
            var runnerUp = ranked.Length > 1 ? ranked[1] : best;

            double deviation = Math.Sqrt(PairedStatistics.Differences(best.Kept[0], runnerUp.Kept[0]).Variance);
            double wanted = ShareOfObjective * Math.Abs(best.Outputs[goal.Output].Mean);
            double affordable = Math.Max(wanted, deviation / IndifferencesPerDeviation);
            return Rounding.ToDigits(Math.Max(MinIndifference, affordable), 2);
        }

        private Selector StartSelector(int[] defined, double indifference)
        {
            var validation = Problem.Validation;
            double[][] candidates = Problem.Candidates(Searches);
            var sampling = new SamplingDesign(
                Points: [.. defined.Select(i => Problem.Region.Parameters(candidates[i]))],
                Alternatives: new int[defined.Length],
                Key: Seeds.Derive(Problem.Key, "selection"),
                Common: true,
                validation.StepsEach
            );
            var requirement = new SelectionRequirement(Problem.Probability, indifference, FirstStage)
            {
                MaxObservations = defined.Length * Math.Max(FirstStage, MaxValidationsEach * validation.Replications),
            };
            const SelectionMethod Method = SelectionMethod.KimNelson;
            var selection = new SelectionProblem(sampling, Problem.Goal, requirement, Method, validation.IsRandom);
            return selection.StartSelector();
        }
    }

    /// <summary>Selects the best candidate, by Kim and Nelson's procedure.</summary>
    /// <param name="Defined">The candidates that are the selector's points.</param>
    [Stored("optimiser-selection")]
    private sealed record SelectingCandidate(
        OptimisationProblem Problem,
        SqgSearch[] Searches,
        int[] Defined,
        double Indifference,
        Selector Selector
    ) : Stage
    {
        // The selector's leaders and advice are in terms of a study's alternatives, and these points are not among
        // them.
        public override Round Ask() => Selector.Ask() with { Stage = "selection", Leaders = [], Shorten = null };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Selector.Accept(outcomes, elapsed);
            if (!Selector.IsFinished())
                return this;

            var decision = Selector.Result.Decision;
            int winner = Defined[decision.Best];
            var chosen = new ChosenRule(
                Point: Problem.Candidates(Searches)[winner],
                Search: winner < Searches.Length ? winner : null,
                decision,
                decision.IndifferenceReached(Indifference)
            );
            return new ValidatingWinner(Problem, Searches, chosen);
        }
    }

    /// <summary>One round: the winner, the starting rule, and then every point of every slice.</summary>
    [Stored("optimiser-validation")]
    private sealed record ValidatingWinner(OptimisationProblem Problem, SqgSearch[] Searches, ChosenRule Chosen) : Stage
    {
        private const int MinSliceReplications = 20;
        private const int MaxSliceReplications = 200;

        private IEnumerable<int> Variables => Enumerable.Range(0, Problem.Region.Dimension);

        public override Round Ask()
        {
            long replications = Problem.Validation.Replications;
            var winner = Request(Chosen.Point, replications);
            var start = new FallibleReplications(Request(Problem.Region.Start, replications));
            var slicePoints = Variables.SelectMany(PointsAlong);
            var slices = slicePoints.Select(point => new FallibleReplications(Request(point, SliceReplications())));
            return new Round("validation", [winner, start, .. slices]);
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var unread = new Queue<Outcome>(outcomes);
            var winner = (Sample)unread.Dequeue();
            var startingRule = unread.Dequeue() is Sample start
                ? new StartingRule(start.Outputs, PairedStatistics.Differences(winner.Kept[0], start.Kept[0]))
                : null;
            SlicePoint[][] slices = [.. Variables.Select(variable => ReadSlice(variable, winner, unread))];
            return new Optimum(Problem, Searches, Chosen, winner.Outputs, startingRule, slices);
        }

        private Replications Request(double[] point, long count) =>
            Problem.Request(point, Problem.ValidationKey, count);

        private IEnumerable<double[]> PointsAlong(int variable) =>
            ParameterSlice.Points(Problem.Region, Chosen.Point, variable);

        // A point of a slice is worth a quarter of the validation, and many variables share the work of one.
        private long SliceReplications()
        {
            long ofValidation = Problem.Validation.Replications;
            long share = ofValidation / (4 * Problem.Region.Dimension);
            return Math.Min(ofValidation, Math.Clamp(share, MinSliceReplications, MaxSliceReplications));
        }

        private SlicePoint[] ReadSlice(int variable, Sample winner, Queue<Outcome> unread)
        {
            List<SlicePoint> slice = [];
            foreach (double[] point in PointsAlong(variable))
            {
                if (unread.Dequeue() is Sample sample)
                    slice.Add(new SlicePoint(point, PairedStatistics.Differences(sample.Kept[0], winner.Kept[0])));
            }

            return [.. slice];
        }
    }
}
