using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Search;

/// <summary>
/// Cheng's search: a pilot splits the budget between the number of random candidates and their length, and the
/// best-looking one wins. The finalists then repeat the pilot's trials, which measures the noise among them and leaves
/// the choice as it is.
/// </summary>
[Stored("random-search")]
internal sealed class RandomSearch : StagedProcedure<RandomSearchResult>
{
    public static RandomSearch Start(SearchProblem problem)
    {
        var deadline = problem.Budget.Seconds is { } seconds ? new SearchDeadline(seconds) : null;
        return new RandomSearch { Stage = new PilotTrials(problem, Values: [], deadline) };
    }

    // One run of each of the pilot's candidates.
    private static Round PilotRound(SearchProblem problem, int trial, long years)
    {
        var runs = problem.Runs(0, problem.Pilot.Candidates, Seeds.Derive(problem.Key, "pilot", trial), years);
        return new Round("pilot", runs) { LaterSteps = problem.Cost.StepsPerYear * (problem.Budget.Years ?? 0) };
    }

    private static Moments[][] OutputsOf(IReadOnlyList<Outcome> outcomes) =>
        [.. JobBatch.Unpack(outcomes).Select(outcome => RunSegmentOutcome.SampleOf(outcome).Outputs)];

    private static double[] ObjectivesOf(IReadOnlyList<Outcome> outcomes, Goal goal) =>
        [.. OutputsOf(outcomes).Select(outputs => outputs[goal.Output].Mean)];

    /// <summary>One round for each trial.</summary>
    /// <param name="Values">The objective by trial, then candidate.</param>
    [Stored("random-search-pilot")]
    private sealed record PilotTrials(SearchProblem Problem, List<double[]> Values, SearchDeadline? Deadline) : Stage
    {
        public override Round Ask() => PilotRound(Problem, trial: Values.Count, Problem.Pilot.YearsEach);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Values.Add(ObjectivesOf(outcomes, Problem.Goal));
            double yearsSimulated = Problem.Pilot.Candidates * Problem.Cost.Of(Problem.Pilot.YearsEach);
            var deadline = Deadline?.After(yearsSimulated, elapsed);
            if (Values.Count < Problem.Trials)
            {
                if (deadline is { HasPassed: true })
                    throw OutOfTime(deadline);
                return this with { Deadline = deadline };
            }

            var components = Problem.Analyse(Values);
            if (deadline is not null)
                return new TimingModel(Problem, components, deadline, Lengthening: 1).OrSearch();

            double yearsLeft = (Problem.Budget.Years ?? 0) - Problem.CostOfPilot;
            var design = Problem.Budget.Design ?? Problem.Split(components, yearsLeft);
            return new RunningCandidates(Problem, components, design, Deadline: null);
        }

        private InputException OutOfTime(SearchDeadline deadline)
        {
            string budget = Figures.Duration(deadline.Seconds);
            string needed = Figures.Duration(2 * deadline.SecondsSpent * Problem.Trials / Values.Count);
            return new InputException(
                null,
                $"The budget of {budget} ran out after {Values.Count} of the pilot's {Problem.Trials} trials.",
                $"Allow at least {needed}, or make \"pilot\" smaller."
            );
        }
    }

    /// <summary>
    /// Under a deadline, learns the model's speed. It runs the pilot's candidates again, twice as long each round, and
    /// throws their values away.
    /// </summary>
    /// <param name="Lengthening">This round's runs over the pilot's.</param>
    [Stored("random-search-timing")]
    private sealed record TimingModel(
        SearchProblem Problem,
        VarianceComponents Components,
        SearchDeadline Deadline,
        long Lengthening
    ) : Stage
    {
        private const long MaxLengthening = int.MaxValue;

        private long YearsEach => Problem.Pilot.YearsEach * Lengthening;

        public override Round Ask() => PilotRound(Problem, trial: Problem.Trials, YearsEach);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var deadline = Deadline.After(Problem.Pilot.Candidates * Problem.Cost.Of(YearsEach), elapsed);
            return new TimingModel(Problem, Components, deadline, 2 * Lengthening).OrSearch();
        }

        /// <summary>This stage, or the search itself if the speed is known well enough.</summary>
        public Stage OrSearch()
        {
            if (!Deadline.HasTimedEnough && Lengthening <= MaxLengthening)
                return this;

            var design = Problem.Split(Components, Deadline.YearsLeft, Deadline.MaxCandidates);
            return new RunningCandidates(Problem, Components, design, Deadline);
        }
    }

    /// <summary>Runs the design's candidates, round by round, and keeps the best-looking ones.</summary>
    [Stored("random-search-candidates")]
    private sealed record RunningCandidates(
        SearchProblem Problem,
        VarianceComponents Components,
        SearchDesign Design,
        SearchDeadline? Deadline
    ) : Stage
    {
        private const int MaxPerRound = 4096;
        private const int MaxScoresKept = 4096;

        // A deadline is looked at only between rounds.
        private const int RoundsUnderDeadline = 16;

        /// <summary>The candidates run so far.</summary>
        public int Tried { get; init; }

        /// <summary>Of the first of them.</summary>
        public double[] Scores { get; init; } = [];

        /// <summary>Best first.</summary>
        public Finalist[] Leaders { get; init; } = [];

        private double CostOfOne => Problem.Cost.Of(Design.YearsEach);

        public override Round Ask()
        {
            long count = CandidatesInRound();
            double laterYears = (Design.Candidates - Tried - count) * CostOfOne;
            return new Round("search", Problem.Runs(Tried, count, Problem.Key, Design.YearsEach))
            {
                LaterSteps = Problem.Cost.StepsPerYear * laterYears,
                Objective = Leaders.FirstOrDefault()?.Outputs[Problem.Goal.Output].Mean,
            };
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var runs = OutputsOf(outcomes);
            var next = this with
            {
                Tried = Tried + runs.Length,
                Scores = [.. Scores.Concat(runs.Select(Problem.Score)).Take(MaxScoresKept)],
                Leaders = LeadersAfter(runs),
                Deadline = Deadline?.After(runs.Length * CostOfOne, elapsed),
            };
            return next.MayGoOn() ? next : next.Stop();
        }

        private long CandidatesInRound()
        {
            long size = Deadline is null
                ? MaxPerRound
                : Math.Clamp(Design.Candidates / RoundsUnderDeadline, 1, MaxPerRound);
            return Math.Min(Design.Candidates - Tried, size);
        }

        private Finalist[] LeadersAfter(Moments[][] runs)
        {
            var best = Enumerable.Range(0, runs.Length).OrderByDescending(i => Problem.Score(runs[i]));
            var newcomers = best.Take(SearchProblem.MaxFinalists).Select(AsFinalist);
            var ranked = Leaders.Concat(newcomers).OrderByDescending(finalist => Problem.Score(finalist.Outputs));
            return [.. ranked.Take(SearchProblem.MaxFinalists)];

            Finalist AsFinalist(int i) => new(Tried + i, Problem.Candidate(Tried + i), runs[i]);
        }

        private bool MayGoOn()
        {
            double yearsToFinish = (CandidatesInRound() * CostOfOne) + Problem.CostOfFinalists;
            bool isOutOfTime = Deadline is not null && Deadline.WouldPass(yearsToFinish);
            return Tried < Design.Candidates && !isOutOfTime;
        }

        private Stage Stop()
        {
            var asRun = new SearchDesign(Tried, Design.YearsEach);
            var result = new RandomSearchResult(Problem, asRun, Leaders, Scores, Components);
            return Leaders.Length > 1 ? new FinalistTrials(result) : result;
        }
    }

    /// <summary>One round with every trial of every finalist.</summary>
    /// <param name="SoFar">The result, with the noise as the pilot alone measured it.</param>
    [Stored("random-search-finalists")]
    private sealed record FinalistTrials(RandomSearchResult SoFar) : Stage
    {
        private SearchProblem Problem => SoFar.Problem;

        public override Round Ask() =>
            new("finalists", [.. Enumerable.Range(0, Problem.Trials).SelectMany(RunsOfTrial)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            double[][] trials = [.. ObjectivesOf(outcomes, Problem.Goal).Chunk(SoFar.Finalists.Length)];
            return SoFar with { Components = SoFar.Components.WithNoiseOf(Problem.Analyse(trials)) };
        }

        private IEnumerable<Work> RunsOfTrial(int trial)
        {
            ulong key = Seeds.Derive(Problem.Key, "finalists", trial);
            return SoFar.Finalists.Select(finalist => Problem.Run(finalist.Number, key, Problem.Pilot.YearsEach));
        }
    }
}
