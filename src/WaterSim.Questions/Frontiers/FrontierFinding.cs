using WaterSim.Core.Input;
using WaterSim.Experiments.Frontiers;
using WaterSim.Experiments.Inference;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Frontiers;

/// <summary>Puts a finished frontier into words. Its rules stand as the result's alternatives.</summary>
internal sealed class FrontierFinding(Plan plan, Objective cost, Objective risk, FrontierResult result)
{
    // A range may pass the frontier's ends by these factors without remark, since the ends are only estimates.
    private const double SlackBelow = 0.9;
    private const double SlackAbove = 1.1;

    private readonly FrontierRule[] rules = result.EfficientRules();

    private FrontierProblem Problem => result.Problem;

    private int DominatedLevels => result.Levels.Except(rules).Count();

    public Finding Write()
    {
        Alternative[] alternatives = [.. rules.Select((rule, i) => new Alternative($"rule {i + 1}", rule.Parameters))];
        FrontierPoint[] points = [.. alternatives.Zip(rules, PointOf)];
        var traced = alternatives.Take(TracedReplication.MaxCount);
        return new Finding
        {
            Summary = Summary(points),
            Alternatives = [.. rules.Select((rule, i) => plan.ResultOf(alternatives[i], rule.Outputs))],
            Traces = [.. traced.Select(rule => rule.Trace(Problem.ValidationKey))],
            Answer = new FrontierAnswer(points, cost.Name, risk.Name, DominatedLevels, Problem.Settings.Steps),
            Guarantee = StateGuarantee(),
            Warnings = [.. Warnings(points)],
        };
    }

    private FrontierPoint PointOf(Alternative alternative, FrontierRule rule) =>
        new(
            alternative.Name,
            Problem.Settings.Region.NamedValues(plan, rule.Parameters),
            Cost: Estimate.Of(rule.Outputs[cost.Goal.Output]),
            Risk: Estimate.Of(rule.Outputs[risk.Goal.Output]),
            rule.Target,
            rule.Settled
        );

    private string Summary(FrontierPoint[] points)
    {
        var safest = points[0];
        if (points.Length == 1)
        {
            return $"One rule is both the cheapest and the safest found: {ParameterText.Describe(safest.Parameters)}, "
                + $"with {cost.Name} {cost.Amount(safest.Cost.Mean)} and {risk.Name} {risk.Amount(safest.Risk.Mean)}.";
        }

        var cheapest = points[^1];
        return $"Cutting {risk.Name} from {Figures.Number(cheapest.Risk.Mean)} to {risk.Amount(safest.Risk.Mean)} "
            + $"raises the least {cost.Name} "
            + $"from {Figures.Number(cheapest.Cost.Mean)} to {cost.Amount(safest.Cost.Mean)}, "
            + $"along a frontier of {points.Length} rules.";
    }

    private Guarantee StateGuarantee()
    {
        if (!Problem.Validation.IsRandom)
            return CommonSentences.FittedToOneSequence;

        string sample = Figures.Count(Problem.Validation.Replications, "fresh replication");
        return new Guarantee(
            GuaranteeKind.Heuristic,
            $"Each rule's {cost.Name} and {risk.Name} were measured on {sample}, "
                + "and no rule shown beats another on both. "
                + "A cheaper rule of the same risk may lie where no search went.",
            [Guarantee.ModelIsRight, "Both means change smoothly with the parameters, though single runs need not."]
        );
    }

    private IEnumerable<string> Warnings(FrontierPoint[] points)
    {
        if (result.Faults.Length > 0)
        {
            string fault = ParameterText.Describe(result.Faults[0], plan, Problem.Settings.Region);
            yield return "Some searches stopped early, and their best points so far were kept. "
                + $"{fault} Narrow the bounds in \"over\".";
        }

        if (Problem.Range is { } range && ReachesPastTheEnds(range))
        {
            yield return "\"risk_range\" reaches past the frontier, "
                + $"which runs from {Figures.Number(result.Ends.Safest.Risk)} for the safest rule found "
                + $"to {risk.Amount(result.Ends.Cheapest.Risk)} for the cheapest.";
        }

        string[] unsettled = [.. points.Where(point => !point.Settled).Select(point => point.Name)];
        if (unsettled.Length > 0)
        {
            yield return $"The search for {CommonSentences.Names(unsettled)} had not settled, "
                + "so a cheaper rule of the same risk may exist. Raise \"steps\".";
        }

        if (DominatedLevels > 0)
        {
            yield return $"{DominatedLevels} of the {Problem.Points} levels gave no new point: "
                + "another rule was as cheap and as safe.";
        }
    }

    private bool ReachesPastTheEnds(Interval range)
    {
        double lowest = result.Ends.Safest.Risk;
        double highest = result.Ends.Cheapest.Risk;
        bool liesOutside = range.High <= lowest || range.Low >= highest;
        return liesOutside || range.Low < lowest * SlackBelow || range.High > highest * SlackAbove;
    }
}
