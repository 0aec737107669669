using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;
using WaterSim.Experiments.Tradeoffs;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>
/// With several objectives, which alternative is the best under each set of weights, and which does no other beat on
/// all?
/// </summary>
/// <param name="weights">By set, then objective.</param>
/// <param name="horizonYears">Of present values; null for the model's own years.</param>
internal sealed class TradeoffQuestion(
    DiscountedObjective[] objectives,
    double[][] weights,
    SelectionRequirement requirement,
    long? horizonYears
) : Question
{
    public override Procedure Start(Plan plan, ulong seed)
    {
        var model = plan.Model.Info;
        var sampling = SamplingDesign.Of(model, plan.Points(), Seeds.Derive(seed, "tradeoff"), common: false);
        Goal[] goals = [.. objectives.Select(entry => entry.Objective.Goal)];
        double[] factors = [.. objectives.Select(entry => PresentValueFactor(model, entry))];
        return Tradeoff.Start(sampling, goals, [.. weights.Select(CoefficientsOf)], requirement, model.IsRandom);

        // Those of Vicens and Schaake's Eq. 49.
        double[] CoefficientsOf(double[] set) => [.. set.Select((weight, j) => weight * goals[j].Sign * factors[j])];
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var result = ((Tradeoff)finished).Result;
        return new TradeoffFinding(plan, [.. objectives.Select(Describe)], weights, requirement, result).Write();

        TradeoffObjective Describe(DiscountedObjective entry)
        {
            double factor = PresentValueFactor(plan.Model.Info, entry);
            return new TradeoffObjective(entry.Objective.Name, entry.Objective.Direction, entry.DiscountRate, factor);
        }
    }

    public override AuditClaim Claim(Plan plan)
    {
        string margin = Figures.Number(requirement.Indifference);
        string criterion = $"picks, for a set of weights, an alternative less than {margin} from the best";
        return new AuditClaim(criterion, requirement.Probability);
    }

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        var result = ((Tradeoff)finished).Result;
        var samples = result.Samples;
        double[][] trueScores = [.. reference.OfAlternatives.Select(ScoresOf)];

        int rightChoices = samples.Winners().Where(IsGoodEnough).Count();
        bool isSetRight = NoninferiorSet.Of(trueScores).SequenceEqual(NoninferiorSet.Of(samples.Scores()));
        return new RepeatVerdict((double)rightChoices / weights.Length)
        {
            Means = [("noninferior_set_right", isSetRight ? 1 : 0)],
        };

        double[] ScoresOf(double[] means) => [.. samples.Goals.Select(goal => goal.Score(means))];

        bool IsGoodEnough(int winner, int set)
        {
            double loss = trueScores.Max(scores => WeightedSum(scores, set)) - WeightedSum(trueScores[winner], set);
            return loss < result.Indifference * RepeatVerdict.JustUnderOne;
        }

        // Scores have their signs already.
        double WeightedSum(double[] scores, int set) =>
            scores.Select((score, j) => Math.Abs(samples.Coefficients[set][j]) * score).Sum();
    }

    // Vicens and Schaake's Eq. 48. Once any objective is a present value, the other annual ones are totals over the
    // same horizon.
    private double PresentValueFactor(ModelInfo model, DiscountedObjective entry)
    {
        bool isAnyDiscounted = objectives.Any(other => other.DiscountRate is not null);
        bool isAnnual = !model.Outputs[entry.Objective.Goal.Output].IsPathwise;
        if (!isAnyDiscounted || !isAnnual)
            return 1;

        double years = horizonYears ?? Math.Round(model.Years);
        double rate = entry.DiscountRate ?? 0;
        return rate == 0 ? years : (1 - PortableMath.Pow(1 + rate, -years)) / rate;
    }
}
