using WaterSim.Core.Input;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Select;

/// <summary>Puts a finished selection into words.</summary>
internal sealed class SelectFinding(Plan plan, Objective objective, SelectionExperiment contest)
{
    private readonly Moments[][] outputs = contest.Outputs;
    private readonly int[] entrants = contest.Selector?.Sampler.Source.Numbers ?? [];
    private readonly Decision? decision = contest.Selector?.Decision;

    private int Best => entrants[decision!.Best];

    private bool IsBatched => contest.Source.BatchYears > 0;

    private bool Reached => decision?.Reached != false && contest.Feasibility?.Reached != false;

    private double Indifference =>
        decision?.Margin(contest.Requirement.Indifference) ?? contest.Requirement.Indifference;

    private string FirstStageFix =>
        contest.Method == SelectionMethod.Auto
            ? "Raise \"first_stage\", or the model's \"years\"."
            : "Use \"procedure: auto\", which lengthens the first stage, or raise \"first_stage\".";

    public Finding Write()
    {
        var source = contest.Selector?.Sampler.Source ?? contest.Feasibility!.Sampler.Source;
        var ranking = Enumerable
            .Range(0, outputs.Length)
            .OrderByDescending(i => decision is not null && i == Best)
            .ThenByDescending(Score);
        return new Finding
        {
            Summary = Summary() + Surprise(),
            Alternatives =
            [
                .. plan.Alternatives.Select(
                    (alternative, i) => plan.ResultOf(alternative, outputs[i], fromLongRun: IsBatched)
                ),
            ],
            Traces = TracedReplication.Of(plan, ranking, source.Key, source.Common),
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = contest.IsRandom ? [.. Warnings()] : [],
        };
    }

    private string Name(int alternative) => plan.Alternatives[alternative].Name;

    private string OutputName(int output) => plan.Model.Info.Outputs[output].Name;

    private double Score(int alternative) => objective.Goal.Sign * outputs[alternative][objective.Goal.Output].Mean;

    private string Limits() =>
        string.Join(
            " and ",
            contest.Constraints.Select(c =>
                $"{OutputName(c.Output)} at {(c.AtLeast ? "least" : "most")} {Figures.Number(c.Limit)}"
            )
        );

    private string Summary()
    {
        if (decision is null)
        {
            int nearest = Enumerable
                .Range(0, outputs.Length)
                .MaxBy(i => contest.Constraints.Min(c => c.Slack(outputs[i][c.Output].Mean) / c.Tolerance));
            return $"No alternative has {Limits()}. The nearest is \"{Name(nearest)}\".";
        }

        string among = contest.Feasibility is null
            ? $"of {outputs.Length:N0} alternatives"
            : $"of the {entrants.Length:N0} with {Limits()}";
        string mean = $"a mean {objective.Name} of {objective.Amount(outputs[Best][objective.Goal.Output].Mean)}";
        string probability = Figures.Percent(decision.Probability ?? contest.Requirement.Probability),
            margin = objective.Amount(Indifference);
        if (entrants.Length == 1)
            return $"Choose \"{Name(Best)}\", with {mean}. It is the only alternative found to have {Limits()}.";
        if (!contest.IsRandom)
            return $"\"{Name(Best)}\" is the best {among} on this one sequence of years, with {mean}.";
        if (decision.Method == SelectionMethod.Ocba)
            return $"\"{Name(Best)}\" looks the best {among}, with {mean}. It is the best{(Indifference > 0 ? $", or within {margin} of it" : "")}, with an estimated probability of {probability}.";
        return $"Choose \"{Name(Best)}\", with {mean}. With {probability} probability it is the best {among}, "
            + (
                decision.NeedsClearBest ? $"if the best leads by {margin} or more." : $"or within {margin} of the best."
            );
    }

    // Results show plain means, which may rank the leaders otherwise than the procedure did.
    private string Surprise()
    {
        if (decision is null)
            return "";
        int rival = entrants.MaxBy(Score);
        if (Score(rival) <= Score(Best))
            return "";
        return
            decision.WeightedMeans is { } weighted
            && objective.Goal.Sign * (weighted[decision.Best] - weighted[Array.IndexOf(entrants, rival)]) > 0
            ? $" \"{Name(rival)}\" has a better plain mean, but not the better weighted mean on which the guarantee rests."
            : $" \"{Name(rival)}\" shows a better mean, but on only {Figures.Count(outputs[rival][0].Count, IsBatched ? "observation" : "replication")}: it was behind where they were compared.";
    }

    private SelectAnswer Answer() =>
        new()
        {
            Best = decision is null ? null : Name(Best),
            Objective = objective.Name,
            Direction = objective.Direction,
            Procedure = decision?.Method ?? contest.Method,
            Probability = decision?.Probability ?? contest.Requirement.Probability,
            Indifference = Indifference,
            Reached = Reached,
            CommonRandomNumbers = contest.Source.Common && decision?.Method != SelectionMethod.DudewiczDalal,
            H = decision?.H,
            FirstStage = decision?.FirstStage[decision.Best].Count,
            FirstStageVariance = ByName(decision?.FirstStage.Select(sample => sample.Variance)),
            WeightedMeans = ByName(decision?.WeightedMeans),
            Survivors = decision?.Survivors,
            DistanceFromBest = ByName(decision?.Distances),
            DistanceGuarantee = decision is null ? null : Weakened(decision.DistanceAssurance).Kind(),
            ExpectedReplications = decision?.ExpectedWork?.ToDictionary(
                entry => SelectKind.NameOf(entry.Key),
                entry => entry.Value
            ),
            ExpectedLoss = decision?.ExpectedLoss,
            BatchYears = IsBatched ? contest.Source.BatchYears : null,
            Constrained = contest.Feasibility is null
                ? null
                : [.. contest.Constraints.Select(c => OutputName(c.Output)).Distinct()],
            Feasible = contest.Feasibility is null ? null : [.. entrants.Select(Name)],
        };

    private Dictionary<string, T>? ByName<T>(IEnumerable<T>? values) =>
        values is null ? null : entrants.Select(Name).Zip(values).ToDictionary();

    private Assurance Weakened(Assurance assurance)
    {
        if (
            contest.Feasibility is { Reached: false }
            || contest.Pilots.Any(pilot => pilot.Measurement!.Persistence is { Converged: false })
        )
            return Assurance.Heuristic;
        bool lengthened =
            contest.Feasibility?.FirstStage.Any(samples =>
                samples is [var first, ..] && first.Count > contest.Requirement.FirstStage
            ) == true;
        return assurance == Assurance.Exact && (IsBatched || lengthened) ? Assurance.Asymptotic : assurance;
    }

    private Guarantee StateGuarantee()
    {
        if (!contest.IsRandom)
        {
            return new(
                GuaranteeKind.None,
                "Nothing in this model is random, so each alternative was run once. The ranking is certain for these years, and says nothing of others.",
                [CommonSentences.YearsMatter]
            );
        }

        List<string> assumptions = [Guarantee.ModelIsRight];
        assumptions.Add(
            IsBatched
                ? $"The means of successive batches of {Figures.Count(contest.Source.BatchYears, "year")} are independent and normal."
                : "An alternative's replications are independent, and their results are close to normal."
        );
        if (decision?.Method == SelectionMethod.NelsonMatejcik)
            assumptions.Add("The differences between any two alternatives have the same variance (sphericity).");
        if (contest.Feasibility is not null)
            assumptions.Add(
                "An alternative within a limit's tolerance may be counted in or out. The probability covers the limits and the choice together."
            );
        return new(Weakened(decision?.Assurance ?? Assurance.Exact).Kind(), Statement(), assumptions);
    }

    private string Statement()
    {
        string probability = Figures.Percent(contest.Requirement.Probability),
            margin = objective.Amount(Indifference);
        string scope = contest.Feasibility is null ? "" : " among those within the limits";
        if (decision is null)
            return $"With probability at least {probability}, no alternative meets the limits by more than their tolerances.";
        if (decision.ExpectedLoss is { } loss)
            return $"A fixed budget guarantees nothing. The expected loss from choosing wrongly is estimated at {objective.Amount(loss)}.";
        if (!decision.NeedsClearBest)
            return $"With probability at least {probability}, the chosen alternative's true mean {objective.Name} is within {margin} of the {objective.Superlative}{scope}.";

        double shortfall = decision.Distances[decision.Best].High;
        return $"If the alternative with the {objective.Superlative} true mean {objective.Name}{scope} leads every other by {margin} or more, "
            + $"it is chosen with probability at least {probability}. Nothing is proved for a closer race, but "
            + (
                shortfall > 0
                    ? $"these runs put the choice within {objective.Amount(shortfall)} of the best."
                    : "these runs put the choice ahead of all the rest."
            );
    }

    private IEnumerable<string> Warnings()
    {
        foreach (string warning in ConstraintWarnings())
            yield return warning;
        if (contest.Pilots.Any(pilot => pilot.Measurement!.Persistence is { Converged: false }))
            yield return $"The {objective.Name} stays correlated over very long spans (long memory), so no batches are independent. Use \"method: replications\".";
        if (decision is null)
            yield break;

        if (!decision.Reached)
        {
            yield return $"The work limit of {Figures.Count(contest.Requirement.Limit, "replication")} came first, so the choice is known only to within "
                + $"{objective.Amount(Indifference)}, not {objective.Amount(contest.Requirement.Indifference)}. Raise \"max_replications\", or accept that indifference.";
        }

        if (decision.Asphericity is { } ratio)
        {
            yield return $"Nelson-Matejcik assumes equal variances of all differences (sphericity), but the variances are unequal: one alternative's is {ratio:0.0} "
                + "times the average. Its guarantee does not hold. Use \"procedure: auto\" or kim-nelson.";
        }

        // Unseen bad luck in an alternative that is clearly behind cannot change the choice. Auto drops no other in its
        // first stage.
        var samples = entrants.Select(
            (i, place) => (Name: Name(i), First: decision.FirstStage[place], All: outputs[i][objective.Goal.Output])
        );
        var relevant = samples.Where(
            (sample, place) =>
                IsContender(place, sample.First, sample.All)
                || sample.First.IsConstant
                || objective.Goal.Sign * sample.All.Skewness > 0
        );
        foreach (string warning in CommonSentences.FirstStageWarnings(objective.Name, [.. relevant], FirstStageFix))
            yield return warning;

        bool IsContender(int place, Moments first, Moments all) =>
            decision.Distances[place].Low == 0
            && (contest.Method != SelectionMethod.Auto || place == decision.Best || all.Count > first.Count);
    }

    private IEnumerable<string> ConstraintWarnings()
    {
        if (contest.Feasibility is not { } feasibility)
            return [];
        if (!feasibility.Reached)
            return
            [
                "The work limit came before every alternative had been tested against the limits, so some were judged by their means alone. Allow more replications.",
            ];
        if (decision is null)
            return [];
        return contest.Constraints.SelectMany(
            (constraint, c) =>
                CommonSentences.FirstStageWarnings(
                    OutputName(constraint.Output),
                    [(Name(Best), feasibility.FirstStage[Best][c], outputs[Best][constraint.Output])],
                    FirstStageFix
                )
        );
    }
}
