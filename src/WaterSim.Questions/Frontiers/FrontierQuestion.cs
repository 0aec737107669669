using WaterSim.Core.Random;
using WaterSim.Experiments.Frontiers;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Frontiers;

/// <summary>What does each level of risk cost at the least, and which rule gives it?</summary>
internal sealed class FrontierQuestion(Objective cost, Objective risk, FeasibleRegion region, FrontierOptions options)
    : Question
{
    // By default each rule is measured on replications of so many model steps in all, up to a limit. The sample is
    // large because the safest rules' shortages are rare.
    private const double ValidationSteps = 1.25e7;
    private const long MaxValidationReplications = 10_000;

    public override Procedure Start(Plan plan, ulong seed)
    {
        var model = plan.Model.Info;
        var problem = new FrontierProblem(
            SqgSettings.For(model, region, [cost.Goal, risk.Goal], options.Search),
            Seeds.Derive(seed, "frontier"),
            ValidationSample.For(model, options.Validation, ValidationSteps, MaxValidationReplications),
            options.Points,
            options.Range
        );
        return Frontier.Start(problem, model);
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new FrontierFinding(plan, cost, risk, ((Frontier)finished).Result).Write();

    public override AuditClaim Claim(Plan plan) =>
        new($"gives each rule an interval that covers its true mean {risk.Name}", 0.95);

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        var rules = Conclude(plan, finished).Alternatives;
        return RepeatVerdict.OfIntervals(plan, rules, risk.Goal.Output, reference, ReferenceMeans.ShareOfOneRepeat);
    }
}
