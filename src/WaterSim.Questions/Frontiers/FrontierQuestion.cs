using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Frontiers;

internal sealed record FrontierOptions(SqgOptions Options, int Points, Interval? Range, long? Validation);

/// <summary>The <c>answer</c> of <c>frontier</c>.</summary>
/// <param name="Points">The safest first.</param>
/// <param name="Dominated">Levels left out because another rule was both cheaper and safer.</param>
internal sealed record FrontierAnswer(
    IReadOnlyList<FrontierPoint> Points,
    string Cost,
    string Risk,
    int Dominated,
    long Steps
);

/// <param name="TargetRisk">Null for the cheapest or the safest rule.</param>
internal sealed record FrontierPoint(
    string Name,
    IReadOnlyDictionary<string, double> Parameters,
    Estimate Cost,
    Estimate Risk,
    double? TargetRisk,
    bool Settled
);

internal sealed class FrontierQuestion(Objective cost, Objective risk, FeasibleRegion region, FrontierOptions terms)
    : Question
{
    public override Procedure Start(Plan plan, ulong seed)
    {
        var (info, key) = (plan.Model.Info, Seeds.Derive(seed, "frontier"));
        var settings = SqgSettings.For(info, region, [cost.Goal, risk.Goal], terms.Options);
        return new Frontier
        {
            Settings = settings,
            Key = key,
            Validation = ValidationSample.For(info, terms.Validation, steps: 1.25e7, most: 10_000),
            Count = terms.Points,
            Range = terms.Range,
            Searches = Frontier.SearchesForEnds(info, settings, key),
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var frontier = (Frontier)finished;
        var rules = frontier.Efficient;
        Alternative[] alternatives = [.. rules.Select((rule, i) => new Alternative($"rule {i + 1}", rule.Parameters))];
        FrontierPoint[] points =
        [
            .. rules.Zip(alternatives, (rule, alternative) =>
                new FrontierPoint(
                    alternative.Name,
                    region.Named(plan, rule.Parameters),
                    Estimate.Of(rule.Outputs[cost.Goal.Output]),
                    Estimate.Of(rule.Outputs[risk.Goal.Output]),
                    rule.Target,
                    rule.Settled
                )
            ),
        ];
        return new Finding
        {
            Summary = Summary(points),
            Alternatives =
            [
                .. rules.Zip(alternatives, (rule, alternative) =>
                    AlternativeResult.Of(plan, alternative, rule.Outputs)
                ),
            ],
            Traces =
            [
                .. alternatives
                    .Take(TracedReplication.Most)
                    .Select(a => new TracedReplication(
                        a.Name,
                        new Replica(a.Parameters, new RandomStreams(frontier.ValidationKey, 0, 0, true))
                    )),
            ],
            Answer = new FrontierAnswer(
                points,
                cost.Name,
                risk.Name,
                frontier.Levels!.Except(rules).Count(),
                frontier.Settings.Steps
            ),
            Guarantee = frontier.Validation.IsRandom
                ? new(
                    GuaranteeKind.Heuristic,
                    $"Each rule's {cost.Name} and {risk.Name} were measured on {Figures.Count(frontier.Validation.Replications, "fresh replication")}, and no rule shown beats another on both. "
                        + "A cheaper rule of the same risk may lie where no search went.",
                    [
                        Guarantee.ModelIsRight,
                        "Both means change smoothly with the parameters, though single runs need not.",
                    ]
                )
                : CommonSentences.FittedToOneSequence,
            Warnings = [.. Warnings(plan, frontier, points)],
        };
    }

    public override AuditClaim Claim(Plan plan) =>
        new($"gives each rule an interval that covers its true mean {risk.Name}", 0.95);

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth) =>
        RepeatVerdict.OfIntervals(
            plan,
            Conclude(plan, finished).Alternatives,
            risk.Goal.Output,
            truth,
            ReferenceMeans.ShareOfOneRepeat
        );

    private string Summary(FrontierPoint[] points) =>
        points is [var safest, .., var cheapest]
            ? $"Cutting {risk.Name} from {Figures.Number(cheapest.Risk.Mean)} to {risk.Amount(safest.Risk.Mean)} raises the least {cost.Name} from "
                + $"{Figures.Number(cheapest.Cost.Mean)} to {cost.Amount(safest.Cost.Mean)}, along a frontier of {points.Length} rules."
            : $"One rule is both the cheapest and the safest found: {RegionReader.Words(points[0].Parameters)}, with {cost.Name} {cost.Amount(points[0].Cost.Mean)} "
                + $"and {risk.Name} {risk.Amount(points[0].Risk.Mean)}.";

    private IEnumerable<string> Warnings(Plan plan, Frontier frontier, FrontierPoint[] points)
    {
        if (frontier.Faults is [var fault, ..])
            yield return $"Some searches stopped early, and their best points so far were kept. {fault.Words(plan, frontier.Settings)} Narrow the bounds in \"over\".";

        var (most, least) = (frontier.Risk(frontier.Ends![0]), frontier.Risk(frontier.Ends[1]));
        if (
            terms.Range is { } range
            && (range.High <= least || range.Low >= most || range.Low < least * 0.9 || range.High > most * 1.1)
        )
        {
            yield return $"\"risk_range\" reaches past the frontier, which runs from {Figures.Number(least)} for the safest rule found "
                + $"to {risk.Amount(most)} for the cheapest.";
        }

        if (points.Where(point => !point.Settled).ToList() is [_, ..] unsettled)
            yield return $"The search for {CommonSentences.Names(unsettled.Select(point => point.Name))} had not settled, so a cheaper rule of the same risk may exist. Raise \"steps\".";
        if (frontier.Levels!.Except(frontier.Efficient).Count() is > 0 and var dominated)
            yield return $"{dominated} of the {terms.Points} levels gave no new point: another rule was as cheap and as safe.";
    }
}
