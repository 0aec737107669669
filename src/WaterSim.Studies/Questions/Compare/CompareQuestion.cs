using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Comparison;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Questions.Compare;

/// <summary>The <c>answer</c> of <c>compare</c>.</summary>
/// <param name="Reliability">The probability that runs of these lengths rank correctly two alternatives that differ by <paramref name="Difference"/>.</param>
/// <param name="Lead">How much better <paramref name="Best"/> was.</param>
internal sealed record CompareAnswer(
    string Best,
    IReadOnlyDictionary<string, long> Years,
    string Objective,
    string Direction,
    double Probability,
    double Difference,
    double Reliability,
    bool Reached,
    Estimate Lead,
    bool CommonRandomNumbers,
    Correlation Correlation,
    double? CrossCorrelation,
    int PilotYears,
    IReadOnlyDictionary<string, PilotFacts> Pilot,
    IReadOnlyList<ReliabilityPoint> Curve);

internal sealed class CompareQuestion(Objective objective, CompareTerms terms) : Question
{
    public override void Check(Plan plan, Diagnostics diagnostics) =>
        objective.RequireLongRun(plan, diagnostics, "\"compare\"", "Ask \"select\" instead, which works on replications.");

    public override Procedure Start(Plan plan, ulong seed) => new Duel
    {
        Source = Source.Of(plan.Model.Info, plan.Points(), Seeds.Derive(seed, "compare"), terms.Common),
        Goal = objective.Goal,
        Probability = terms.Probability,
        Difference = terms.Difference,
        Correlation = terms.Correlation,
        PilotYears = terms.PilotYears,
        MostYears = terms.MostYears,
    };

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var duel = (Duel)finished;
        var (design, best) = (duel.Plan!, Best(duel));
        double quantile = Distributions.StudentQuantile(0.025, design.Freedom);
        double[] halfWidths = [.. design.Variances.Select(variance => quantile * Math.Sqrt(variance))];
        var lead = new Estimate(Math.Abs(Score(duel, 0) - Score(duel, 1)), halfWidths[2]);
        string winner = plan.Alternatives[best].Name, reliability = Figures.Percent(design.Reliability), difference = objective.Amount(terms.Difference);
        string runs = design.Years[0] == design.Years[1] ? $"{Figures.Count(design.Years[0], "year")} each" : $"{design.Years[0]:N0} and {design.Years[1]:N0} years";
        return new Finding
        {
            Summary = $"\"{winner}\" beats \"{plan.Alternatives[1 - best].Name}\" by {objective.Amount(lead.Mean)} in mean {objective.Name}. " +
                $"Runs of {runs} rank a true difference of {difference} correctly with {reliability} probability.",
            Alternatives = [.. plan.Alternatives.Select((a, i) => plan.ResultOf(a, duel.Outputs![i], fromLongRun: true).WithHalfWidth(objective.Name, halfWidths[i]))],
            Traces = Trace.Of(plan, [best, 1 - best], duel.Source.Key, terms.Common),
            Answer = new CompareAnswer(
                winner,
                plan.ByAlternative(design.Years),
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
                terms.PilotYears,
                plan.ByAlternative(design.Pilots),
                design.Curve),
            Guarantee = new(
                design.HasLongMemory || design.Correlation == Correlation.LongMemory ? GuaranteeKind.Heuristic : GuaranteeKind.Asymptotic,
                $"If the true means differ by {difference} or more, the better alternative is named with probability {reliability} or more.",
                [Phrases.ModelIsRight, "After the warm-up the years are stationary, and the pilot shows their variance and correlation."]),
            Warnings = [.. Warnings(plan, design)],
        };
    }

    public override Claim Claim(Plan plan) =>
        new($"names the better alternative, or one less than {Figures.Number(terms.Difference)} worse", terms.Probability) { OnLongRuns = true };

    public override Verdict Judge(Plan plan, Procedure finished, Truth truth)
    {
        var duel = (Duel)finished;
        int best = Best(duel), output = objective.Goal.Output;
        double loss = objective.Goal.Sign * (truth.OfAlternatives[1 - best][output] - truth.OfAlternatives[best][output]);
        return new Verdict(loss < terms.Difference * Verdict.Nearly) { Means = [("years", duel.Plan!.Years.Sum()), ("reliability", duel.Plan.Reliability)] };
    }

    private double Score(Duel duel, int alternative) => objective.Goal.Sign * duel.Outputs![alternative][objective.Goal.Output].Mean;

    private int Best(Duel duel) => Score(duel, 1) > Score(duel, 0) ? 1 : 0;

    private IEnumerable<string> Warnings(Plan plan, DuelPlan design)
    {
        if (!design.Reached)
        {
            yield return $"The work limit of {Figures.Count(terms.MostYears, "year")} came first, so the reliability is {Figures.Percent(design.Reliability)}, " +
                $"not {Figures.Percent(terms.Probability)}. Raise \"max_years\" or \"difference\".";
        }

        if (design.HasLongMemory)
        {
            yield return design.Correlation == Correlation.LongMemory
                ? $"The {objective.Name} has long memory, and the years needed depend steeply on a Hurst coefficient that the pilot gives only roughly. Raise \"pilot_years\" to be surer."
                : $"The {objective.Name} looks to have long memory, so these runs are probably too short. Use \"correlation: long-memory\".";
        }

        if (plan.Alternatives.Where((_, i) => design.Pilots[i].Variance == 0).Select(alternative => alternative.Name).ToArray() is [_, ..] constant)
            yield return $"The {objective.Name} of {Phrases.Names(constant)} never varied in the pilot. A rare shortage may have been missed. Raise \"pilot_years\".";
        if (design.IsLengthened)
            yield return $"The annual {objective.Name} is skewed, as rare shortages make it, so the runs were made longer than its variance alone calls for.";
    }
}
