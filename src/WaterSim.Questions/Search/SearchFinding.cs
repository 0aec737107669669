using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Search;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Search;

/// <summary>Puts a finished random search into words. Its finalists stand as the result's alternatives.</summary>
/// <param name="listed">The study's alternatives in the order of drawing, if they were the candidates.</param>
internal sealed class SearchFinding(
    Plan plan,
    Objective objective,
    SearchOptions options,
    RandomSearchResult result,
    Alternative[] listed
)
{
    private readonly double probability = result.Probability();

    private SearchProblem Problem => result.Problem;

    private Finalist Winner => result.Finalists[0];

    public Finding Write() =>
        new()
        {
            Summary = Summary(),
            Alternatives = [.. result.Finalists.Select(ResultOf)],
            Traces = [.. result.Finalists.Select(TraceOf)],
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = [.. Warnings()],
        };

    private Alternative AlternativeOf(Finalist finalist) =>
        Problem.Region is null
            ? listed[finalist.Number]
            : new Alternative($"candidate {finalist.Number + 1}", finalist.Parameters);

    private AlternativeResult ResultOf(Finalist finalist) =>
        plan.ResultOf(AlternativeOf(finalist), finalist.Outputs, fromLongRun: !Problem.Cost.ByReplications);

    private TracedReplication TraceOf(Finalist finalist)
    {
        var streams = new RandomStreams(Problem.Key, finalist.Number, 0, Problem.Common);
        return new TracedReplication(AlternativeOf(finalist).Name, new Replica(finalist.Parameters, streams));
    }

    // Listed candidates may differ in any parameter.
    private Dictionary<string, double> WinnersValues() =>
        Problem.Region is { } region
            ? region.NamedValues(plan, Winner.Parameters)
            : plan.Parameters.Names.Zip(Winner.Parameters).ToDictionary();

    private string Summary() =>
        $"The best of {Figures.Count(result.Design.Candidates, "random candidate")}, "
        + $"run for {Figures.Count(result.Design.YearsEach, "year")} each, "
        + $"has {ParameterText.Describe(WinnersValues())}. "
        + $"It is in {options.TopShareText} for {objective.Name} "
        + $"with an estimated probability of {Figures.Percent(probability)}.";

    private SearchAnswer Answer() =>
        new(
            Parameters: WinnersValues(),
            result.Design.Candidates,
            result.Design.YearsEach,
            probability,
            Winner: AlternativeOf(Winner).Name,
            objective.Name,
            objective.Direction,
            TopPercent: Math.Round(100 * options.TopShare, 10),
            options.CommonRandomNumbers,
            SpreadSd: Math.Sqrt(result.Spread()),
            NoiseSd: Math.Sqrt(result.Noise()),
            Curve: ChancesOfOtherSplits()
        );

    private SplitChance[] ChancesOfOtherSplits()
    {
        var splits = result.OtherSplits();
        double[] chances = result.ProbabilitiesOf(splits);
        return [.. splits.Select((split, i) => new SplitChance(split.Candidates, split.YearsEach, chances[i]))];
    }

    private Guarantee StateGuarantee()
    {
        string statement =
            $"The winner is in {options.TopShareText} of all candidates "
            + $"with an estimated probability of {Figures.Percent(probability)}. "
            + "Its own mean flatters it, because it won on that mean.";
        const string NoiseIsKnown =
            "The good candidates' runs have independent errors of one size, "
            + "as the pilot and the finalists' trials measured it.";
        return new Guarantee(GuaranteeKind.Heuristic, statement, [Guarantee.ModelIsRight, NoiseIsKnown]);
    }

    private IEnumerable<string> Warnings()
    {
        if (result.Spread() == 0)
        {
            yield return $"Every candidate had the same {objective.Name}, so the search could not tell them apart.";
        }
        else if (result.MayBeAllNoise())
        {
            yield return $"Noise alone could explain the differences in the candidates' {objective.Name}, "
                + "so the winner may be no better than a blind pick. Raise the budget, or widen the choice.";
        }
    }
}
