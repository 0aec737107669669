using WaterSim.Core.Random;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

/// <summary>Which values of a rule's parameters are the best?</summary>
internal sealed class OptimiseQuestion(Objective objective, FeasibleRegion region, OptimiseOptions options) : Question
{
    // By default the answer is measured on replications of so many model steps in all, up to a limit.
    private const double ValidationSteps = 2.5e6;
    private const long MaxValidationReplications = 4000;

    public override Procedure Start(Plan plan, ulong seed)
    {
        var model = plan.Model.Info;
        var problem = new OptimisationProblem(
            SqgSettings.For(model, region, [objective.Goal], options.Search),
            Seeds.Derive(seed, "optimize"),
            ValidationSample.For(model, options.Validation, ValidationSteps, MaxValidationReplications),
            options.Probability,
            options.Indifference
        );
        return Optimiser.Start(problem, model, options.Starts);
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new OptimiseFinding(plan, objective, ((Optimiser)finished).Result).Write();

    public override AuditClaim Claim(Plan plan) =>
        new($"gives an interval that covers the true mean {objective.Name} of its rule", 0.95);

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        var optimum = ((Optimiser)finished).Result;
        double[] trueMeans = reference.At([region.Parameters(optimum.Chosen.Point)], ReferenceMeans.ShareOfOneRepeat)[
            0
        ];
        double trueValue = trueMeans[objective.Goal.Output];
        var estimate = Estimate.Of(optimum.Outputs[objective.Goal.Output]);
        return new RepeatVerdict(RepeatVerdict.Covers(estimate, trueValue)) { Means = [("true_value", trueValue)] };
    }
}
