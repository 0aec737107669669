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

internal sealed class OptimiseQuestion(Objective objective, FeasibleRegion region, OptimiseOptions terms) : Question
{
    public override Procedure Start(Plan plan, ulong seed)
    {
        var (info, key) = (plan.Model.Info, Seeds.Derive(seed, "optimize"));
        return new Optimiser
        {
            Searches = Optimiser.Starts(
                terms.Starts,
                info,
                SqgSettings.For(info, region, [objective.Goal], terms.Options),
                key
            ),
            Key = key,
            Validation = ValidationSample.For(info, terms.Validation, steps: 2.5e6, most: 4000),
            Probability = terms.Probability,
            Indifference = terms.Indifference,
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new OptimiseFinding(plan, objective, (Optimiser)finished).Write();

    public override AuditClaim Claim(Plan plan) =>
        new($"gives an interval that covers the true mean {objective.Name} of its rule", 0.95);

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        var optimiser = (Optimiser)finished;
        double value = truth.At(
            [region.Parameters(optimiser.Candidates[optimiser.Winner])],
            ReferenceMeans.ShareOfOneRepeat
        )[0][objective.Goal.Output];
        return new RepeatVerdict(RepeatVerdict.Covers(Estimate.Of(optimiser.Outputs![objective.Goal.Output]), value))
        {
            Means = [("true_value", value)],
        };
    }
}
