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

internal sealed class SelectQuestion(Objective objective, SelectionMethod method, SelectionRequirement promise)
    : Question
{
    public required bool Common { get; init; }

    public required bool SingleRun { get; init; }

    public required long? BatchYears { get; init; }

    public required Constraint[] Constraints { get; init; }

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        if (!SingleRun)
            return;
        var outputs = plan.Model.Info.Outputs;
        var constrained = Constraints.Select(constraint =>
            objective with
            {
                Goal = new(constraint.Output, true),
                Name = outputs[constraint.Output].Name,
            }
        );
        foreach (var measured in constrained.Prepend(objective))
            measured.RequireLongRun(plan, diagnostics, "\"method: single-run\"", "Use \"method: replications\".");
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        var info = plan.Model.Info;
        var source = SamplingDesign.Of(info, plan.Points(), Seeds.Derive(seed, "select"), Common);
        var contest = new SelectionExperiment
        {
            Source = BatchYears is { } years
                ? source with
                {
                    BatchYears = years,
                    StepsEach = years * info.StepsPerYear,
                }
                : source,
            Requirement = promise,
            Method = method,
            Constraints = Constraints,
            IsRandom = info.IsRandom,
        };
        return SingleRun && BatchYears is null ? contest.WithBatchPilot(info.StepsPerYear) : contest.Begin();
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new SelectFinding(plan, objective, (SelectionExperiment)finished).Write();

    public override AuditClaim Claim(Plan plan) =>
        new(
            promise.Indifference > 0
                ? $"picks an alternative less than {Figures.Number(promise.Indifference)} from the best"
                : "picks the best alternative",
            method == SelectionMethod.Ocba ? null : promise.Probability
        )
        {
            OnLongRuns = SingleRun,
        };

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        var contest = (SelectionExperiment)finished;
        var means = truth.OfAlternatives;
        int[] clearlyFeasible =
        [
            .. Enumerable
                .Range(0, means.Length)
                .Where(i => Constraints.All(c => c.Slack(means[i][c.Output]) >= c.Tolerance * RepeatVerdict.Nearly)),
        ];
        if (contest.Selector is not { Decision: { } decision, Sampler.Source.Numbers: var numbers })
            return new RepeatVerdict(clearlyFeasible.Length == 0);

        int best = numbers[decision.Best];
        double loss = clearlyFeasible.Append(best).Max(Score) - Score(best),
            top = numbers.Max(Score);
        bool acceptable = Constraints.All(c => c.Slack(means[best][c.Output]) > -c.Tolerance * RepeatVerdict.Nearly);
        bool covered = numbers
            .Zip(decision.Distances)
            .All(pair => RepeatVerdict.Covers(pair.Second, top - Score(pair.First)));
        return new RepeatVerdict(
            acceptable && (loss == 0 || loss < decision.Margin(promise.Indifference) * RepeatVerdict.Nearly)
        )
        {
            Means = [("distances_covered", covered ? 1 : 0), ("loss", loss)],
        };

        double Score(int i) => objective.Goal.Sign * means[i][objective.Goal.Output];
    }
}
