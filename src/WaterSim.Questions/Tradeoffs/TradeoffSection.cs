using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>
/// The report's part for <c>tradeoff</c>: one objective against another, and the best for each set of weights.
/// </summary>
internal sealed class TradeoffSection : IQuestionSection
{
    private const int MaxCharts = 4;
    private const int MaxDots = 1000;
    private const int MaxDotsWithIntervals = 60;
    private const int MaxRows = 30;

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        return
        [
            ("Noninferior", $"{answer.Noninferior.Count:N0} of {result.Alternatives.Count:N0}"),
            ("Chance that this set is right", TradeoffFinding.ChanceOfSet(answer.NoninferiorProbability)),
            CommonFigures.ReplicationsHeadline(result),
        ];
    }

    public IEnumerable<string> Objectives(StudyResult result) =>
        result.AnswerAs<TradeoffAnswer>().Objectives.Select(objective => objective.Output);

    /// <summary>The noninferior in their own order, and then the rest by their chance of being so.</summary>
    public IEnumerable<AlternativeResult> Ranking(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        var places = answer.Noninferior.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return result.Alternatives.OrderBy(Place).ThenByDescending(alternative => answer.Membership[alternative.Name]);

        int Place(AlternativeResult alternative) => places.GetValueOrDefault(alternative.Name, int.MaxValue);
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        AlternativeResult[] ranked = [.. Ranking(result)];
        var againstFirst = answer.Objectives.Skip(1).Take(MaxCharts);
        return
        [
            new Heading("What one objective costs in another"),
            .. againstFirst.Select(objective => ScatterChart(result, answer, ranked, objective)),
            new Heading("The best for each set of weights"),
            WeightsTable(answer),
            MembershipTable(answer, ranked),
        ];
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        var noninferior = answer.Noninferior.ToHashSet();
        var rows = answer.Membership.Keys.Select(Row);
        return [new CsvTable("noninferior", ["alternative", "noninferior", "probability"], rows)];

        object[] Row(string name) => [name, noninferior.Contains(name) ? 1 : 0, answer.Membership[name]];
    }

    private static Figure ScatterChart(
        StudyResult result,
        TradeoffAnswer answer,
        AlternativeResult[] ranked,
        TradeoffObjective up
    )
    {
        var across = answer.Objectives[0];
        var noninferior = Thinned(ranked[..answer.Noninferior.Count]);
        var inferior = Thinned(ranked[answer.Noninferior.Count..]);
        var dots = DotsOf("Noninferior", noninferior, across, up) with { Colour = CommonFigures.AnswerColour };

        List<Layer> layers = [];
        if (inferior.Length > 0)
            layers.Add(DotsOf("Inferior", inferior, across, up) with { Colour = Layer.Grey });
        if (answer.Objectives.Count == 2)
            layers.Add(new Line("Transformation curve", dots.X, dots.Y) { Thin = true, Colour = dots.Colour });
        layers.Add(dots);

        string caption = $"Mean {up.Output} (to {up.Direction}) against mean {across.Output} (to {across.Direction}).";
        int drawn = noninferior.Length + inferior.Length;
        if (drawn < ranked.Length)
            caption += $" {drawn:N0} of the {ranked.Length:N0} alternatives are drawn.";

        string xTitle = EstimateText.Title(result, across.Output);
        string yTitle = EstimateText.Title(result, up.Output);
        return new Chart(caption, xTitle, yTitle, layers) { Height = CommonFigures.TallChartHeight }.ToFigure();
    }

    private static AlternativeResult[] Thinned(AlternativeResult[] alternatives)
    {
        int spacing = ((alternatives.Length - 1) / MaxDots) + 1;
        return [.. alternatives.Where((_, i) => i % spacing == 0)];
    }

    private static Dots DotsOf(
        string name,
        AlternativeResult[] alternatives,
        TradeoffObjective across,
        TradeoffObjective up
    )
    {
        Estimate[] x = [.. alternatives.Select(alternative => alternative.Outputs[across.Output])];
        Estimate[] y = [.. alternatives.Select(alternative => alternative.Outputs[up.Output])];
        var dots = new Dots(name, Means(x), Means(y));
        if (alternatives.Length > MaxDotsWithIntervals)
            return dots;
        return dots with { XError = HalfWidths(x), YError = HalfWidths(y) };

        static double[] Means(Estimate[] estimates) => [.. estimates.Select(estimate => estimate.Mean)];

        static double[] HalfWidths(Estimate[] estimates) => [.. estimates.Select(estimate => estimate.HalfWidth ?? 0)];
    }

    private static Table WeightsTable(TradeoffAnswer answer)
    {
        string caption =
            $"Each choice is within {Figures.Number(answer.Indifference)} of the best weighted sum, "
            + $"with probability {Figures.Percent(answer.Probability)}. A minimised objective counts against the sum.";
        string[] factors = [.. answer.Objectives.Where(objective => objective.PresentValueFactor != 1).Select(Factor)];
        if (factors.Length > 0)
            caption += $" To make present values, annual means are multiplied: {string.Join(", ", factors)}.";

        var weightColumns = answer.Objectives.Select(objective => $"Weight of {objective.Output}");
        return new Table(caption, ["Best", .. weightColumns, "Weighted sum"], [.. answer.BestByWeights.Select(Row)]);

        static string Factor(TradeoffObjective objective) =>
            $"{objective.Output} by {Figures.Number(objective.PresentValueFactor)}";

        static string[] Row(WeightedChoice choice) =>
            [choice.Best, .. choice.Weights.Values.Select(Figures.Number), Figures.Number(choice.Value)];
    }

    private static Table MembershipTable(TradeoffAnswer answer, AlternativeResult[] ranked)
    {
        string caption = "The chance that no other alternative is truly better in every objective.";
        if (ranked.Length > MaxRows)
            caption += " noninferior.csv has every alternative.";

        string[] columns = ["Alternative", "Found to be", "Chance of being noninferior"];
        return new Table(caption, columns, [.. ranked.Take(MaxRows).Select(Row)]) { TextColumns = 2 };

        string[] Row(AlternativeResult alternative, int place)
        {
            string verdict = place < answer.Noninferior.Count ? "noninferior" : "inferior";
            return [alternative.Name, verdict, Figures.Percent(answer.Membership[alternative.Name])];
        }
    }
}
