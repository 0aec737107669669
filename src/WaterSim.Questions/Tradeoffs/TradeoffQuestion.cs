using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;
using WaterSim.Experiments.Tradeoffs;
using WaterSim.Questions.Findings;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>The <c>answer</c> of <c>tradeoff</c>.</summary>
/// <param name="Noninferior">From the best in the first objective to the worst: the transformation curve.</param>
/// <param name="NoninferiorProbability">That this is exactly the true set.</param>
/// <param name="Membership">By alternative, the probability that it belongs to the true set.</param>
/// <param name="Indifference">As asked, or the wider one that was reached within the work limit.</param>
internal sealed record TradeoffAnswer(
    IReadOnlyList<string> Noninferior,
    IReadOnlyList<WeightedChoice> BestByWeights,
    double NoninferiorProbability,
    IReadOnlyDictionary<string, double> Membership,
    IReadOnlyList<TradeoffObjective> Objectives,
    double Probability,
    double Indifference,
    bool Reached,
    double H
);

/// <param name="Value">The weighted sum, in which a minimised objective counts against.</param>
internal sealed record WeightedChoice(
    IReadOnlyDictionary<string, double> Weights,
    string Best,
    double Value,
    double Probability
);

internal sealed record TradeoffObjective(
    string Output,
    string Direction,
    double? DiscountRate,
    double PresentValueFactor
);

/// <param name="weights">By set, then objective.</param>
internal sealed class TradeoffQuestion(
    WeighedObjective[] objectives,
    double[][] weights,
    SelectionRequirement promise,
    long? horizon
) : Question
{
    /// <summary>Vicens and Schaake's Eq. 48.</summary>
    public static double PresentValueFactor(double rate, double years) =>
        rate == 0 ? years : (1 - PortableMath.Pow(1 + rate, -years)) / rate;

    public override Procedure Start(Plan plan, ulong seed)
    {
        var info = plan.Model.Info;
        Goal[] goals = [.. objectives.Select(entry => entry.Objective.Goal)];
        var source = SamplingDesign.Of(info, plan.Points(), Seeds.Derive(seed, "tradeoff"), common: false);
        return new Tradeoff
        {
            Sampler = Sampler.Asking(
                source,
                info.IsRandom ? promise.FirstStage : 1,
                [.. goals.Select(goal => goal.Output)]
            ),
            Goals = goals,
            Factors =
            [
                .. weights.Select(set =>
                    set.Select((weight, j) => weight * goals[j].Sign * Factor(info, objectives[j])).ToArray()
                ),
            ],
            Requirement = promise,
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var tradeoff = (Tradeoff)finished;
        var (sampler, means) = (tradeoff.Sampler, tradeoff.Means());
        int[] curve = [.. NoninferiorSet.Set(means).OrderByDescending(i => means[i][0])],
            winners = Winners(tradeoff);
        var (ofSet, ofPoints) = NoninferiorSet.Probability(
            means,
            [.. means.Select((_, i) => tradeoff.Covariance(i))],
            Seeds.Derive(sampler.Source.Key, "draws")
        );
        string[] names = [.. objectives.Select(entry => entry.Objective.Name)];
        string probability = Figures.Percent(promise.Probability),
            margin = Figures.Number(tradeoff.Indifference);
        bool reached = tradeoff.Indifference == promise.Indifference;

        // A few thousand draws that all agree do not make a certainty.
        string sure = ofSet > 0.999 && plan.Model.Info.IsRandom ? "over 99.9%" : Figures.Percent(ofSet);
        string verdict =
            winners.Distinct().Count() == 1
                ? $"\"{Name(winners[0])}\" is the best under {(weights.Length == 1 ? "these weights" : "every set of weights")}."
                : $"The best depends on the weights: {CommonSentences.Names(winners.Distinct().Select(Name))} each win under some.";
        return new Finding
        {
            Summary =
                $"{verdict} The noninferior set is {CommonSentences.Names(curve.Select(Name))}, and is right with an estimated probability of {sure}.",
            Alternatives =
            [
                .. plan.Alternatives.Select(
                    (alternative, i) => AlternativeResult.Of(plan, alternative, sampler.Outputs[i])
                ),
            ],
            Traces = TracedReplication.Of(
                plan,
                winners.Concat(curve).Concat(Enumerable.Range(0, means.Length)).Distinct(),
                sampler.Source.Key,
                common: false
            ),
            Answer = new TradeoffAnswer(
                [.. curve.Select(Name)],
                [
                    .. winners.Select(
                        (best, set) =>
                            new WeightedChoice(
                                names.Zip(weights[set]).ToDictionary(),
                                Name(best),
                                tradeoff.Score(best, set),
                                promise.Probability
                            )
                    ),
                ],
                ofSet,
                plan.ByAlternative(ofPoints),
                [
                    .. objectives.Select(entry => new TradeoffObjective(
                        entry.Objective.Name,
                        entry.Objective.Direction,
                        entry.DiscountRate,
                        Factor(plan.Model.Info, entry)
                    )),
                ],
                promise.Probability,
                tradeoff.Indifference,
                reached,
                tradeoff.H!.Value
            ),
            Guarantee = !plan.Model.Info.IsRandom
                ? new(
                    GuaranteeKind.None,
                    "Nothing in this model is random, so the ranking is certain for these years, and says nothing of others.",
                    []
                )
                : new(
                    reached ? GuaranteeKind.Exact : GuaranteeKind.Asymptotic,
                    $"For each set of weights, the chosen alternative's true weighted sum is within {margin} of the highest with probability at least {probability}.",
                    [
                        Guarantee.ModelIsRight,
                        "An alternative's replications are independent, and their results are close to normal.",
                        "The probability of the noninferior set is a heuristic estimate, and no part of this guarantee.",
                    ]
                ),
            Warnings = plan.Model.Info.IsRandom ? [.. Warnings(plan, tradeoff, curve)] : [],
        };

        string Name(int alternative) => plan.Alternatives[alternative].Name;
    }

    public override AuditClaim Claim(Plan plan) =>
        new(
            $"picks, for a set of weights, an alternative less than {Figures.Number(promise.Indifference)} from the best",
            promise.Probability
        );

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        var tradeoff = (Tradeoff)finished;
        double[][] signed =
        [
            .. truth.OfAlternatives.Select(means =>
                tradeoff.Goals.Select(goal => goal.Sign * means[goal.Output]).ToArray()
            ),
        ];
        var right = Winners(tradeoff)
            .Select(
                (best, set) =>
                    signed.Max(means => Score(means, set)) - Score(signed[best], set)
                    < tradeoff.Indifference * RepeatVerdict.Nearly
            );
        return new RepeatVerdict(right.Average(isRight => isRight ? 1.0 : 0))
        {
            Means =
            [
                (
                    "noninferior_set_right",
                    NoninferiorSet.Set(signed).SequenceEqual(NoninferiorSet.Set(tradeoff.Means())) ? 1 : 0
                ),
            ],
        };

        double Score(double[] means, int set) =>
            means.Select((mean, j) => Math.Abs(tradeoff.Factors[set][j]) * mean).Sum();
    }

    // Among exact ties, as a weight of zero makes them, one that is noninferior wins.
    private static int[] Winners(Tradeoff tradeoff)
    {
        int[] noninferior = NoninferiorSet.Set(tradeoff.Means());
        return [.. tradeoff.Factors.Select((_, set) => noninferior.MaxBy(i => tradeoff.Score(i, set)))];
    }

    // Once any objective is a present value, the other annual ones are totals over the same horizon.
    private double Factor(ModelInfo info, WeighedObjective entry) =>
        objectives.All(other => other.DiscountRate is null) || info.Outputs[entry.Objective.Goal.Output].IsPathwise
            ? 1
            : PresentValueFactor(entry.DiscountRate ?? 0, horizon ?? Math.Round(info.Years));

    private IEnumerable<string> Warnings(Plan plan, Tradeoff tradeoff, int[] noninferior)
    {
        if (tradeoff.Indifference != promise.Indifference)
        {
            yield return $"The work limit of {Figures.Count(promise.Limit, "replication")} came first, so each choice is known only to within "
                + $"{Figures.Number(tradeoff.Indifference)}, not {Figures.Number(promise.Indifference)}. Raise \"max_replications\", or accept that indifference.";
        }

        // An objective that is constant throughout, such as a fixed capital cost, is no cause for doubt once there are
        // enough replications to tell.
        foreach (var (j, entry) in objectives.Index())
        {
            var samples = noninferior.Select(i =>
                (
                    plan.Alternatives[i].Name,
                    First: Moments.Of([.. tradeoff.Sampler.Kept[i][j]]),
                    All: tradeoff.Sampler.Outputs[i][entry.Objective.Goal.Output]
                )
            );
            var doubted = samples.Where(sample =>
                !sample.All.IsConstant || sample.All.Count < FirstStageCheck.EnoughToCallConstant
            );
            foreach (
                string warning in CommonSentences.FirstStageWarnings(
                    entry.Objective.Name,
                    [.. doubted],
                    "Raise \"first_stage\", or the model's \"years\"."
                )
            )
                yield return warning;
        }
    }
}
