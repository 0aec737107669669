using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Select;

/// <summary>Puts a finished selection into words.</summary>
internal sealed class SelectFinding(Plan plan, Objective objective, SelectionExperimentResult result)
{
    private SelectionProblem Problem => result.Problem;

    private SelectionRequirement Requirement => Problem.Requirement;

    private bool HasLimits => Problem.Constraints.Length > 0;

    public Finding Write()
    {
        int? best = result.Choice?.BestAlternative;
        var ranking = plan.InStudyOrder().OrderByDescending(i => i == best).ThenByDescending(Score);
        return new Finding
        {
            Summary = result.Choice is { } choice ? Verdict(choice) + ExplainBetterMean(choice) : NoneIsFeasible(),
            Alternatives = plan.ResultsOf(result.Outputs, fromLongRun: Problem.Sampling.IsBatched),
            Traces = TracedReplication.Of(plan, ranking, result.LastSampling.Key, result.LastSampling.Common),
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = Problem.IsRandom ? [.. new SelectWarnings(plan, objective, result).All()] : [],
        };
    }

    private string NameOf(int alternative) => plan.Alternatives[alternative].Name;

    private string OutputOf(Constraint constraint) => plan.Model.Info.Outputs[constraint.Output].Name;

    private double Mean(int alternative) => result.Outputs[alternative][objective.Goal.Output].Mean;

    private double Score(int alternative) => objective.Goal.Sign * Mean(alternative);

    private double Indifference(Decision decision) => decision.IndifferenceReached(Requirement.Indifference);

    // Such as "reliability at least 0.95 and cost at most 400".
    private string Limits()
    {
        return string.Join(" and ", Problem.Constraints.Select(Limit));

        string Limit(Constraint constraint)
        {
            string relation = constraint.AtLeast ? "at least" : "at most";
            return $"{OutputOf(constraint)} {relation} {Figures.Number(constraint.Limit)}";
        }
    }

    private string NoneIsFeasible()
    {
        int nearest = plan.InStudyOrder().MaxBy(WorstSlackInTolerances);
        return $"No alternative has {Limits()}. The nearest is \"{NameOf(nearest)}\".";

        double WorstSlackInTolerances(int alternative)
        {
            var outputs = result.Outputs[alternative];
            return Problem.Constraints.Min(limit => limit.Slack(outputs[limit.Output].Mean) / limit.Tolerance);
        }
    }

    private string Verdict(SelectorResult choice)
    {
        string best = NameOf(choice.BestAlternative);
        string mean = $"a mean {objective.Name} of {objective.Amount(Mean(choice.BestAlternative))}";
        if (result.Feasible.Length == 1)
            return $"Choose \"{best}\", with {mean}. It is the only alternative found to have {Limits()}.";

        string among = HasLimits
            ? $"of the {result.Feasible.Length:N0} with {Limits()}"
            : $"of {plan.Alternatives.Count:N0} alternatives";
        if (!Problem.IsRandom)
            return $"\"{best}\" is the best {among} on this one sequence of years, with {mean}.";

        var decision = choice.Decision;
        string probability = Figures.Percent(decision.Probability ?? Requirement.Probability);
        string margin = objective.Amount(Indifference(decision));
        if (decision.Method == SelectionMethod.Ocba)
        {
            string orNearly = Indifference(decision) > 0 ? $", or within {margin} of it" : "";
            return $"\"{best}\" looks the best {among}, with {mean}. "
                + $"It is the best{orNearly}, with an estimated probability of {probability}.";
        }

        return $"Choose \"{best}\", with {mean}. "
            + $"With {probability} probability it is the best {among}, {CommonSentences.Proviso(decision, margin)}.";
    }

    // Results show plain means, which may rank the leaders otherwise than the procedure did.
    private string ExplainBetterMean(SelectorResult choice)
    {
        int rival = result.Feasible.MaxBy(Score);
        if (Score(rival) <= Score(choice.BestAlternative))
            return "";

        if (LostOnWeightedMean(choice.Decision, rival))
        {
            return $" \"{NameOf(rival)}\" has a better plain mean, "
                + "but not the better weighted mean on which the guarantee rests.";
        }

        string noun = Problem.Sampling.IsBatched ? "observation" : "replication";
        return $" \"{NameOf(rival)}\" shows a better mean, "
            + $"but on only {Figures.Count(result.Outputs[rival][0].Count, noun)}: "
            + "it was behind where they were compared.";
    }

    private bool LostOnWeightedMean(Decision decision, int alternative)
    {
        if (decision.WeightedMeans is not { } means)
            return false;

        int point = Array.IndexOf(result.Feasible, alternative);
        return objective.Goal.Sign * (means[decision.Best] - means[point]) > 0;
    }

    private SelectAnswer Answer()
    {
        var withoutChoice = new SelectAnswer
        {
            Objective = objective.Name,
            Direction = objective.Direction,
            Procedure = Problem.Method,
            Probability = Requirement.Probability,
            Indifference = Requirement.Indifference,
            Reached = result.Reached,
            CommonRandomNumbers = Problem.Sampling.Common,
            BatchYears = Problem.Sampling.IsBatched ? Problem.Sampling.BatchYears : null,
            Constrained = HasLimits ? [.. Problem.Constraints.Select(OutputOf).Distinct()] : null,
            Feasible = HasLimits ? [.. result.Feasible.Select(NameOf)] : null,
        };
        if (result.Choice is not { } choice)
            return withoutChoice;

        var decision = choice.Decision;
        return withoutChoice with
        {
            Best = NameOf(choice.BestAlternative),
            Procedure = decision.Method,
            Probability = decision.Probability ?? Requirement.Probability,
            Indifference = Indifference(decision),
            CommonRandomNumbers = Problem.Sampling.Common && decision.Method != SelectionMethod.DudewiczDalal,
            H = decision.H,
            FirstStage = decision.FirstStage[decision.Best].Count,
            FirstStageVariance = ByName(decision.FirstStage.Select(sample => sample.Variance)),
            WeightedMeans = decision.WeightedMeans is { } means ? ByName(means) : null,
            Survivors = decision.SurvivorCount,
            DistanceFromBest = ByName(decision.Distances),
            DistanceGuarantee = result.Overall(decision.DistanceAssurance).ToGuaranteeKind(),
            ExpectedReplications = decision.ExpectedWork is { } work ? ByProcedure(work) : null,
            ExpectedLoss = decision.ExpectedLoss,
        };

        Dictionary<string, T> ByName<T>(IEnumerable<T> values) =>
            result.Feasible.Select(NameOf).Zip(values).ToDictionary();

        static Dictionary<string, double> ByProcedure(Dictionary<SelectionMethod, double> work) =>
            work.ToDictionary(entry => SelectKind.NameOf(entry.Key), entry => entry.Value);
    }

    private Guarantee StateGuarantee()
    {
        if (!Problem.IsRandom)
        {
            return new Guarantee(
                GuaranteeKind.None,
                "Nothing in this model is random, so each alternative was run once. "
                    + "The ranking is certain for these years, and says nothing of others.",
                [CommonSentences.YearsMatter]
            );
        }

        var decision = result.Choice?.Decision;
        var assurance = result.Overall(decision?.Assurance ?? Assurance.Exact);
        return new Guarantee(assurance.ToGuaranteeKind(), Statement(decision), [.. Assumptions(decision)]);
    }

    private string Statement(Decision? decision)
    {
        string probability = Figures.Percent(Requirement.Probability);
        if (decision is null)
        {
            return $"With probability at least {probability}, "
                + "no alternative meets the limits by more than their tolerances.";
        }

        if (decision.ExpectedLoss is { } loss)
        {
            return "A fixed budget guarantees nothing. "
                + $"The expected loss from choosing wrongly is estimated at {objective.Amount(loss)}.";
        }

        string margin = objective.Amount(Indifference(decision));
        string scope = HasLimits ? " among those within the limits" : "";
        if (!decision.NeedsClearBest)
        {
            return $"With probability at least {probability}, the chosen alternative's true mean {objective.Name} "
                + $"is within {margin} of the {objective.Superlative}{scope}.";
        }

        double shortfall = decision.Distances[decision.Best].High;
        string standing = shortfall > 0 ? $"within {objective.Amount(shortfall)} of the best" : "ahead of all the rest";
        return $"If the alternative with the {objective.Superlative} true mean {objective.Name}{scope} "
            + $"leads every other by {margin} or more, it is chosen with probability at least {probability}. "
            + $"Nothing is proved for a closer race, but these runs put the choice {standing}.";
    }

    private IEnumerable<string> Assumptions(Decision? decision)
    {
        yield return Guarantee.ModelIsRight;

        string batchLength = Figures.Count(Problem.Sampling.BatchYears, "year");
        yield return Problem.Sampling.IsBatched
            ? $"The means of successive batches of {batchLength} are independent and normal."
            : CommonSentences.ReplicationsAreNormal;

        if (decision?.Method == SelectionMethod.NelsonMatejcik)
            yield return "The differences between any two alternatives have the same variance (sphericity).";
        if (HasLimits)
        {
            yield return "An alternative within a limit's tolerance may be counted in or out. "
                + "The probability covers the limits and the choice together.";
        }
    }
}
