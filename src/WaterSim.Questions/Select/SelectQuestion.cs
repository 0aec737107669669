using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Select;

/// <summary>Which alternative is the best, perhaps among those that keep to some limits?</summary>
internal sealed class SelectQuestion(Objective objective, SelectionMethod method, SelectionRequirement requirement)
    : Question
{
    public required bool CommonRandomNumbers { get; init; }

    /// <summary>Whether observations are batches of one long run, in place of replications.</summary>
    public required bool IsSingleRun { get; init; }

    /// <summary>Null to have a pilot choose the length of those batches.</summary>
    public required long? BatchYears { get; init; }

    public required Constraint[] Constraints { get; init; }

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        if (!IsSingleRun)
            return;

        foreach (int output in Constraints.Select(constraint => constraint.Output).Prepend(objective.Goal.Output))
            LongRunKeys.CheckSingleRun(plan, output, objective.Where, diagnostics);
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        var model = plan.Model.Info;
        var sampling = SamplingDesign.Of(model, plan.Points(), Seeds.Derive(seed, "select"), CommonRandomNumbers);
        if (BatchYears is { } years)
            sampling = sampling.InBatches(years, model.StepsPerYear);

        var problem = new SelectionProblem(sampling, objective.Goal, requirement, method, model.IsRandom)
        {
            Constraints = Constraints,
        };
        return IsSingleRun && BatchYears is null
            ? SelectionExperiment.StartWithBatchPilot(problem, model.StepsPerYear)
            : SelectionExperiment.Start(problem);
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new SelectFinding(plan, objective, ((SelectionExperiment)finished).Result).Write();

    public override AuditClaim Claim(Plan plan)
    {
        string criterion =
            requirement.Indifference > 0
                ? $"picks an alternative less than {Figures.Number(requirement.Indifference)} from the best"
                : "picks the best alternative";
        double? probability = method == SelectionMethod.Ocba ? null : requirement.Probability;
        return new AuditClaim(criterion, probability) { OnLongRuns = IsSingleRun };
    }

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        double[][] means = reference.OfAlternatives;
        int[] clearlyFeasible = [.. Enumerable.Range(0, means.Length).Where(i => IsClearlyFeasible(means[i]))];
        if (((SelectionExperiment)finished).Result.Choice is not { } choice)
            return new RepeatVerdict(clearlyFeasible.Length == 0);

        double[] scores = [.. means.Select(objective.Goal.Score)];
        int best = choice.BestAlternative;
        double loss = clearlyFeasible.Append(best).Max(i => scores[i]) - scores[best];
        double indifference = choice.Decision.IndifferenceReached(requirement.Indifference);
        bool isGoodEnough = loss == 0 || loss < indifference * RepeatVerdict.JustUnderOne;
        return new RepeatVerdict(isGoodEnough && IsAcceptable(means[best]))
        {
            Means = [("distances_covered", CoversAllDistances(choice, scores) ? 1 : 0), ("loss", loss)],
        };
    }

    private static bool CoversAllDistances(SelectorResult choice, double[] trueScores)
    {
        double[] scores = [.. choice.Sampling.Alternatives.Select(i => trueScores[i])];
        double highest = scores.Max();
        var trueDistances = scores.Select(score => highest - score);
        return choice.Decision.Distances.Zip(trueDistances, RepeatVerdict.Covers).All(covers => covers);
    }

    // Inside every limit by its tolerance, so that it must be found feasible.
    private bool IsClearlyFeasible(double[] means) =>
        Constraints.All(limit => limit.Slack(means[limit.Output]) >= limit.Tolerance * RepeatVerdict.JustUnderOne);

    // Outside no limit by its tolerance, so that it may be.
    private bool IsAcceptable(double[] means) =>
        Constraints.All(limit => limit.Slack(means[limit.Output]) > -limit.Tolerance * RepeatVerdict.JustUnderOne);
}
