using WaterSim.Core.Input;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Select;

/// <summary>
/// Says where a selection on a random model fell short of its guarantee, or of that guarantee's assumptions.
/// </summary>
internal sealed class SelectWarnings(Plan plan, Objective objective, SelectionExperimentResult result)
{
    private SelectionProblem Problem => result.Problem;

    private string FirstStageFix =>
        Problem.Method == SelectionMethod.Auto
            ? "Raise \"first_stage\", or the model's \"years\"."
            : "Use \"procedure: auto\", which lengthens the first stage, or raise \"first_stage\".";

    public List<string> All()
    {
        List<string> warnings = [];
        if (result.Feasibility is { } feasibility)
            warnings.AddRange(OfConstraints(feasibility));
        if (Problem.BatchesStayCorrelated)
        {
            warnings.Add(
                $"The {objective.Name} stays correlated over very long spans (long memory), "
                    + "so no batches are independent. Use \"method: replications\"."
            );
        }

        if (result.Choice is { } choice)
            warnings.AddRange([.. OfDecision(choice.Decision), .. OfFirstStages(choice.Decision)]);
        return warnings;
    }

    private IEnumerable<string> OfConstraints(Feasibility feasibility)
    {
        const string CutShort =
            "The work limit came before every alternative had been tested against the limits, "
            + "so some were judged by their means alone. Allow more replications.";
        if (!feasibility.Reached)
            return [CutShort];
        if (result.Choice?.BestAlternative is not { } best)
            return [];

        return Problem.Constraints.SelectMany(OfFirstStage);

        IEnumerable<string> OfFirstStage(Constraint constraint, int i)
        {
            var sample = SampleOf(best, constraint.Output, feasibility.FirstStage[best][i]);
            return FirstStageWarnings.For(plan.Model.Info.Outputs[constraint.Output].Name, [sample], FirstStageFix);
        }
    }

    private IEnumerable<string> OfDecision(Decision decision)
    {
        if (!decision.Reached)
        {
            string limit = Figures.Count(Problem.Requirement.MaxObservations, "replication");
            double asked = Problem.Requirement.Indifference;
            yield return $"The work limit of {limit} came first, so the choice is known only to within "
                + $"{objective.Amount(decision.IndifferenceReached(asked))}, not {objective.Amount(asked)}. "
                + "Raise \"max_replications\", or accept that indifference.";
        }

        if (decision.Asphericity is { } ratio)
        {
            yield return "Nelson-Matejcik assumes equal variances of all differences (sphericity), "
                + $"but the variances are unequal: one alternative's is {ratio:0.0} times the average. "
                + "Its guarantee does not hold. Use \"procedure: auto\" or kim-nelson.";
        }
    }

    private IEnumerable<string> OfFirstStages(Decision decision)
    {
        int output = objective.Goal.Output;
        var samples = result.Feasible.Zip(decision.FirstStage, (i, firstStage) => SampleOf(i, output, firstStage));
        return FirstStageWarnings.For(objective.Name, [.. samples.Where(CouldChangeTheChoice)], FirstStageFix);

        // Unseen bad luck in an alternative that is clearly behind could not.
        bool CouldChangeTheChoice(FirstStageSample sample, int point)
        {
            bool mayHideGoodLuck = sample.FirstStage.IsConstant || objective.Goal.Sign * sample.All.Skewness > 0;
            return mayHideGoodLuck || IsContender(sample, point);
        }

        // Auto leaves behind in its first stage only those that are clearly behind.
        bool IsContender(FirstStageSample sample, int point)
        {
            bool stoppedInFirstStage = point != decision.Best && sample.All.Count <= sample.FirstStage.Count;
            bool wasLeftBehind = Problem.Method == SelectionMethod.Auto && stoppedInFirstStage;
            return decision.Distances[point].Low == 0 && !wasLeftBehind;
        }
    }

    private FirstStageSample SampleOf(int alternative, int output, Moments firstStage) =>
        new(plan.Alternatives[alternative].Name, firstStage, result.Outputs[alternative][output]);
}
