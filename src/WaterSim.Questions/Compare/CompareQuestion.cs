using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Comparison;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Compare;

internal sealed class CompareQuestion(Objective objective, CompareOptions terms) : Question
{
    private const int MinPilotReplications = 200;

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        if (!plan.Model.Info.IsRandom)
            diagnostics.Error(
                objective.Where,
                "\"compare\" sizes random runs, and nothing in this model is random.",
                "Ask \"simulate\" instead: one replication of each says all that there is."
            );
    }

    public override Procedure Start(Plan plan, ulong seed) =>
        new PairwiseComparison
        {
            Source = SamplingDesign.Of(plan.Model.Info, plan.Points(), Seeds.Derive(seed, "compare"), terms.Common),
            Goal = objective.Goal,
            Probability = terms.Probability,
            Difference = terms.Difference,
            ByReplications = ByReplications(plan),
            Correlation = ByReplications(plan) ? Correlation.None : terms.Correlation,
            PilotYears = (int)
                Math.Max(ByReplications(plan) ? MinPilotReplications : 1, terms.PilotYears / YearsEach(plan)),
            MaxYears = Math.Max(1, terms.MaxYears / YearsEach(plan)),
        };

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var duel = (PairwiseComparison)finished;
        var (design, best) = (duel.Plan!, Best(duel));
        double quantile = Distributions.StudentQuantile(0.025, design.Freedom);
        double[] halfWidths = [.. design.Variances.Select(variance => quantile * Math.Sqrt(variance))];
        var lead = new Estimate(Math.Abs(Score(duel, 0) - Score(duel, 1)), halfWidths[2]);
        string winner = plan.Alternatives[best].Name,
            reliability = Figures.Percent(design.Reliability),
            difference = objective.Amount(terms.Difference);
        string loser = plan.Alternatives[1 - best].Name,
            verdict = lead.Mean > 0 ? $"beats \"{loser}\" by {objective.Amount(lead.Mean)}" : $"ties with \"{loser}\"";
        string unit = duel.ByReplications ? "replication" : "year";
        string runs =
            design.Years[0] == design.Years[1]
                ? $"{Figures.Count(design.Years[0], unit)} each"
                : $"{design.Years[0]:N0} and {design.Years[1]:N0} {unit}s";
        long[] InYears(IEnumerable<long> lengths) => [.. lengths.Select(length => length * YearsEach(plan))];
        return new Finding
        {
            Summary =
                $"\"{winner}\" {verdict} in mean {objective.Name}. Runs of {runs} rank a true difference of {difference} correctly with {reliability} probability.",
            Alternatives =
            [
                .. plan.Alternatives.Select(
                    (a, i) =>
                        plan.ResultOf(a, duel.Outputs![i], fromLongRun: !duel.ByReplications)
                            .WithHalfWidth(objective.Name, halfWidths[i])
                ),
            ],
            Traces = TracedReplication.Of(plan, [best, 1 - best], duel.Source.Key, terms.Common),
            Answer = new CompareAnswer(
                winner,
                plan.ByAlternative(InYears(design.Years)),
                objective.Name,
                objective.Direction,
                terms.Probability,
                terms.Difference,
                design.Reliability,
                design.Reached,
                lead,
                terms.Common,
                design.Correlation,
                design.CrossCorrelation,
                (int)(duel.PilotYears * YearsEach(plan)),
                plan.ByAlternative(design.Pilots),
                [.. design.Curve.Select(point => point with { Years = InYears(point.Years) })]
            )
            {
                YearsPerReplication = duel.ByReplications ? YearsEach(plan) : null,
            },
            Guarantee = new(
                design.HasLongMemory || design.Correlation == Correlation.LongMemory
                    ? GuaranteeKind.Heuristic
                    : GuaranteeKind.Asymptotic,
                $"If the true means differ by {difference} or more, the better alternative is named with probability {reliability} or more.",
                [
                    Guarantee.ModelIsRight,
                    duel.ByReplications
                        ? "The pilot shows the variance of a replication."
                        : "After the warm-up the years are stationary, and the pilot shows their variance and correlation.",
                ]
            ),
            Warnings = [.. Warnings(plan, design)],
        };
    }

    public override AuditClaim Claim(Plan plan) =>
        new(
            $"names the better alternative, or one less than {Figures.Number(terms.Difference)} worse",
            terms.Probability
        )
        {
            OnLongRuns = !ByReplications(plan),
        };

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        var duel = (PairwiseComparison)finished;
        int best = Best(duel),
            output = objective.Goal.Output;
        double loss =
            objective.Goal.Sign * (truth.OfAlternatives[1 - best][output] - truth.OfAlternatives[best][output]);
        return new RepeatVerdict(loss < terms.Difference * RepeatVerdict.Nearly)
        {
            Means = [("years", duel.Plan!.Years.Sum() * YearsEach(plan)), ("reliability", duel.Plan.Reliability)],
        };
    }

    private bool ByReplications(Plan plan) => !plan.Model.Info.HasLongRun(objective.Goal.Output);

    private long YearsEach(Plan plan) => ByReplications(plan) ? plan.Model.Info.YearsEach() : 1;

    private double Score(PairwiseComparison duel, int alternative) =>
        objective.Goal.Sign * duel.Outputs![alternative][objective.Goal.Output].Mean;

    private int Best(PairwiseComparison duel) => Score(duel, 1) > Score(duel, 0) ? 1 : 0;

    private IEnumerable<string> Warnings(Plan plan, ComparisonDesign design)
    {
        if (!design.Reached)
        {
            yield return $"The work limit of {Figures.Count(terms.MaxYears, "year")} came first, so the reliability is {Figures.Percent(design.Reliability)}, "
                + $"not {Figures.Percent(terms.Probability)}. Raise \"max_years\" or \"difference\".";
        }

        if (design.HasLongMemory)
        {
            yield return design.Correlation == Correlation.LongMemory
                ? $"The {objective.Name} has long memory, and the years needed depend steeply on a Hurst coefficient that the pilot gives only roughly. Raise \"pilot_years\" to be surer."
                : $"The {objective.Name} looks to have long memory, so these runs are probably too short. Use \"correlation: long-memory\".";
        }

        if (
            plan
                .Alternatives.Where((_, i) => design.Pilots[i].Variance == 0)
                .Select(alternative => alternative.Name)
                .ToArray()
            is [_, ..] constant
        )
            yield return $"The {objective.Name} of {CommonSentences.Names(constant)} never varied in the pilot. A rare shortage may have been missed. Raise \"pilot_years\".";
        if (design.IsLengthened)
            yield return $"The {objective.Name} is skewed, as rare shortages make it, so the runs were made longer than its variance alone calls for.";
    }
}
