using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Frontiers;

/// <summary>
/// Finds the least cost for each level of risk. Two searches find the cheapest and the safest rule. Then one search for
/// each level between them steers its own price of risk. Every rule is measured afresh.
/// </summary>
[Stored("frontier")]
internal sealed class Frontier : StagedProcedure<FrontierResult>
{
    public static Frontier Start(FrontierProblem problem, ModelInfo model)
    {
        var settings = problem.Settings;
        return new Frontier { Stage = new SearchingForEnds(problem, [.. settings.Goals.Select(SearchForAlone)]) };

        SqgSearch SearchForAlone(Goal goal, int i)
        {
            ulong key = Seeds.Derive(problem.Key, "end", i);
            return SqgSearch.From(settings.Region.Start, model, settings with { Goals = [goal] }, key);
        }
    }

    private static IEnumerable<ModelFault> FaultsOf(SqgSearch[] searches) =>
        searches.Select(search => search.State.Fault).OfType<ModelFault>();

    /// <summary>Searches for the cheapest and the safest rule.</summary>
    /// <param name="Searches">For the least cost, and for the least risk.</param>
    [Stored("frontier-end-searches")]
    private sealed record SearchingForEnds(FrontierProblem Problem, SqgSearch[] Searches) : Stage
    {
        public override Round Ask()
        {
            var round = ProcedureGroup.Ask(Searches);
            double stepsOfLevels = Problem.Points * Problem.Settings.Rounds * Searches[0].ModelStepsPerRound;
            return round with
            {
                Stage = "search for the ends",
                LaterSteps = round.LaterSteps + stepsOfLevels,
                Objective = null,
            };
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            ProcedureGroup.Accept(Searches, outcomes, elapsed);
            return ProcedureGroup.IsFinished(Searches) ? new ValidatingEnds(Problem, Searches) : this;
        }
    }

    /// <summary>Measures those two rules, which fix the levels of risk between them.</summary>
    [Stored("frontier-end-validation")]
    private sealed record ValidatingEnds(FrontierProblem Problem, SqgSearch[] Searches) : Stage
    {
        // A level below this share of the cheapest rule's risk is one of rare shortages.
        private const double RareShare = 0.02;
        private const string PerturbationForRareRisk = "0.04";

        public override Round Ask() => new("validation", [.. Searches.Select(Problem.Validate)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            FrontierRule[] rules = [.. Searches.Zip(outcomes.Cast<Sample>(), Problem.RuleOf)];
            var ends = new FrontierEnds(Cheapest: rules[RiskTarget.CostGoal], Safest: rules[RiskTarget.RiskGoal]);
            ModelFault[] faults = [.. FaultsOf(Searches)];

            var targets = ends.Targets(Problem.Points, Problem.Range);
            if (targets.Length == 0)
                return new FrontierResult(Problem, ends, Levels: [], faults);

            SqgSearch[] searches = [.. targets.Select((target, level) => SearchAt(target, level, ends))];
            return new SearchingLevels(Problem, ends, faults, searches);
        }

        // A rare shortage gives few and noisy slopes. Unless the study says otherwise, its search gets a wider
        // perturbation and is twice as long.
        private static SqgSettings ForRareRisk(SqgSettings settings)
        {
            var options = settings.Options;
            var perturbation = options.Perturbation ?? new StepSequence(PerturbationForRareRisk);
            int lengthening = options.Steps is null ? 2 : 1;
            return settings with
            {
                Options = options with { Perturbation = perturbation },
                Rounds = lengthening * settings.Rounds,
                RoundsPerEpoch = lengthening * settings.RoundsPerEpoch,
            };
        }

        private SqgSearch SearchAt(RiskTarget target, int level, FrontierEnds ends)
        {
            bool isRare = target.Level > 0 && target.Level < RareShare * ends.Cheapest.Risk;
            var settings = isRare ? ForRareRisk(Problem.Settings) : Problem.Settings;
            var state = SqgState.Begin(settings, settings.Region.Start, Seeds.Derive(Problem.Key, "level", level));
            state.Target = target;
            return new SqgSearch
            {
                Settings = settings,
                State = state,
                ModelStepsPerRound = Searches[0].ModelStepsPerRound,
            };
        }
    }

    /// <summary>Searches for the cheapest rule at each level of risk.</summary>
    [Stored("frontier-level-searches")]
    private sealed record SearchingLevels(
        FrontierProblem Problem,
        FrontierEnds Ends,
        ModelFault[] EarlierFaults,
        SqgSearch[] Searches
    ) : Stage
    {
        public override Round Ask() => ProcedureGroup.Ask(Searches) with { Objective = null };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            ProcedureGroup.Accept(Searches, outcomes, elapsed);
            if (!ProcedureGroup.IsFinished(Searches))
                return this;
            return new ValidatingLevels(Problem, Ends, [.. EarlierFaults, .. FaultsOf(Searches)], Searches);
        }
    }

    /// <summary>Measures the rule of each level.</summary>
    [Stored("frontier-level-validation")]
    private sealed record ValidatingLevels(
        FrontierProblem Problem,
        FrontierEnds Ends,
        ModelFault[] EarlierFaults,
        SqgSearch[] Searches
    ) : Stage
    {
        public override Round Ask() =>
            new("validation", [.. Searches.Select(search => new FallibleReplications(Problem.Validate(search)))]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            List<FrontierRule> levels = [];
            foreach (var (search, outcome) in Searches.Zip(outcomes))
            {
                if (outcome is Sample sample)
                    levels.Add(Problem.RuleOf(search, sample));
            }

            return new FrontierResult(Problem, Ends, [.. levels], [.. EarlierFaults, .. outcomes.OfType<ModelFault>()]);
        }
    }
}
