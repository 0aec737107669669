using WaterSim.Core.Input;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

/// <summary>Puts a finished optimisation into words.</summary>
internal sealed class OptimiseFinding(Plan plan, Objective objective, Optimum optimum)
{
    private readonly Estimate value = Estimate.Of(optimum.Outputs[objective.Goal.Output]);
    private readonly OptimumDiagnosis diagnosis = OptimumDiagnosis.Of(optimum);

    private OptimisationProblem Problem => optimum.Problem;

    private FeasibleRegion Region => Problem.Region;

    private ChosenRule Chosen => optimum.Chosen;

    private IEnumerable<int> Variables => Enumerable.Range(0, Region.Dimension);

    public Finding Write()
    {
        List<(Alternative Rule, Moments[] Outputs)> rules = [(RuleAt("optimised", Chosen.Point), optimum.Outputs)];
        if (optimum.StartingRule is { } start)
            rules.Add((RuleAt("starting rule", Region.Start), start.Outputs));

        return new Finding
        {
            Summary = Summary(),
            Alternatives = [.. rules.Select(entry => plan.ResultOf(entry.Rule, entry.Outputs))],
            Traces = [.. rules.Select(entry => entry.Rule.Trace(Problem.ValidationKey))],
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = [.. Warnings()],
        };
    }

    private Alternative RuleAt(string name, double[] point) => new(name, Region.Parameters(point));

    private string NameOf(int variable) => plan.NameOf(Region.Variables[variable]);

    private string NamesOf(int[] variables) => CommonSentences.Names(variables.Select(NameOf));

    private Dictionary<string, double> NamedValues(double[] point) =>
        Region.NamedValues(plan, Region.Parameters(point));

    private double ValueOf(int variable, double[] point) => Region.Variables[variable].FromUnit(point[variable]);

    // Adding zero turns -0 into 0.
    private Estimate GainOver(StartingRule start) =>
        new((objective.Goal.Sign * start.Change.Mean) + 0.0, Estimate.Of(start.Change).HalfWidth);

    private string Summary()
    {
        string found =
            $"The best rule found has {ParameterText.Describe(NamedValues(Chosen.Point))}, "
            + $"and a mean {objective.Name} of {objective.Amount(value.Mean)}.";
        return optimum.StartingRule is { } start ? $"{found} {CompareWith(start)}" : found;
    }

    private string CompareWith(StartingRule start)
    {
        var gain = GainOver(start);
        if (gain.Mean <= (gain.HalfWidth ?? 0))
            return "That is no better than the starting rule.";

        // A percentage means nothing across a change of sign.
        double before = start.Outputs[objective.Goal.Output].Mean;
        string share = before * value.Mean > 0 ? $" ({gain.Mean / Math.Abs(before):0.#%})" : "";
        return $"That is {Figures.Number(gain.Mean)}{share} better than the starting rule.";
    }

    private OptimiseAnswer Answer()
    {
        var settings = Problem.Settings;
        return new OptimiseAnswer
        {
            Parameters = NamedValues(Chosen.Point),
            Value = value,
            Objective = objective.Name,
            Direction = objective.Direction,
            Gain = optimum.StartingRule is { } start ? GainOver(start) : null,
            Settled = diagnosis.HasSettled,
            Flat = [.. diagnosis.Flat.Select(NameOf)],
            Indifference = Chosen.Indifference,
            Steps = settings.Steps,
            StepsPerRound = settings.StepsPerRound,
            ReplicationsPerStep = settings.StepsAreReplications ? settings.ReplicationsPerStep : null,
            Differences = settings.Differences,
            Searches = [.. optimum.Searches.Select(PathOf)],
            Slices = Variables.ToDictionary(NameOf, SliceOf),
        };
    }

    private SearchPath PathOf(SqgSearch search, int number)
    {
        var path = search.State.Path;
        return new SearchPath(
            Start: NamedValues(search.State.Start),
            End: NamedValues(search.End),
            Chosen: number == Chosen.Search,
            Steps: [.. path.Select(averages => averages.Step)],
            Objective: [.. path.Select(averages => ParameterText.OnPath(objective.Goal.Sign * averages.Scores[0]))],
            Parameters: Variables.ToDictionary(NameOf, ValuesOnPath)
        );

        IReadOnlyList<double> ValuesOnPath(int variable) =>
            [.. path.Select(averages => ParameterText.OnPath(ValueOf(variable, averages.Point)))];
    }

    private IReadOnlyList<SliceValue> SliceOf(int variable)
    {
        var atAnswer = new SliceValue(ValueOf(variable, Chosen.Point), value.Mean, HalfWidth: 0);
        return [.. optimum.Slices[variable].Select(ValueAt).Append(atAnswer).OrderBy(point => point.At)];

        SliceValue ValueAt(SlicePoint point)
        {
            var change = Estimate.Of(point.Change);
            return new SliceValue(ValueOf(variable, point.Point), value.Mean + change.Mean, change.HalfWidth ?? 0);
        }
    }

    private Guarantee StateGuarantee()
    {
        if (!Problem.Validation.IsRandom)
            return CommonSentences.FittedToOneSequence;

        string searches = optimum.Searches.Length == 1 ? "1 search" : $"{optimum.Searches.Length:N0} searches";
        string proviso = CommonSentences.Proviso(Chosen.Decision, objective.Amount(Chosen.Indifference));
        string sample = Figures.Count(Problem.Validation.Replications, "fresh replication");
        string statement =
            $"With {Figures.Percent(Problem.Probability)} probability "
            + $"the rule is the best among the starting rule and the ends of {searches}, {proviso}. "
            + $"Its {objective.Name} was then measured on {sample}. A better rule may lie where no search went.";
        const string IsSmooth = "The mean objective changes smoothly with the parameters, though single runs need not.";
        return new Guarantee(GuaranteeKind.Heuristic, statement, [Guarantee.ModelIsRight, IsSmooth]);
    }

    private IEnumerable<string> Warnings()
    {
        ModelFault[] faults = [.. optimum.Searches.Select(search => search.State.Fault).OfType<ModelFault>()];
        if (faults.Length > 0)
        {
            yield return $"{faults.Length:N0} of {optimum.Searches.Length:N0} searches stopped early, "
                + $"and their best points so far were kept. {ParameterText.Describe(faults[0], plan, Region)} "
                + "Narrow the bounds in \"over\" to where the model is defined.";
        }

        if (diagnosis.Drifting.Length > 0)
        {
            yield return $"The search had not settled: {NamesOf(diagnosis.Drifting)} still moved steadily at its end. "
                + "Raise \"steps\", or start from this rule.";
        }

        if (diagnosis.Improvable.Length > 0)
        {
            string orElse = Problem.Settings.StepsAreReplications
                ? ""
                : "; if replications are too short to forget their start, set \"replications_per_step\"";
            yield return "The search had not settled at the best point: "
                + $"changing {NamesOf(diagnosis.Improvable)} alone gives a better {objective.Name}, "
                + $"as the slices show. Raise \"steps\" or \"starts\"{orElse}.";
        }

        if (diagnosis.Flat.Length > 0)
        {
            var points = diagnosis.Flat.SelectMany(variable => optimum.Slices[variable]);
            double largestChange = points.Max(point => Math.Abs(point.Change.Mean));
            yield return $"The {objective.Name} is flat in {NamesOf(diagnosis.Flat)}: "
                + $"with the others held, no value changes it by more than {objective.Amount(largestChange)}. "
                + "Any value there is as good as the one reported.";
        }
    }
}
