using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tradeoffs;

internal sealed class TradeoffSection : IQuestionSection
{
    private const int MaxCharts = 4,
        MaxDots = 1000,
        MaxWithIntervals = 60,
        MaxRows = 30;

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        return
        [
            ("Noninferior", $"{answer.Noninferior.Count:N0} of {result.Alternatives.Count:N0}"),
            (
                "Chance that this set is right",
                answer.NoninferiorProbability > 0.999 ? "over 99.9%" : Figures.Percent(answer.NoninferiorProbability)
            ),
            ("Replications", $"{result.Alternatives.Sum(alternative => alternative.Replications):N0}"),
        ];
    }

    public IEnumerable<string> Objectives(StudyResult result) =>
        result.AnswerAs<TradeoffAnswer>().Objectives.Select(objective => objective.Output);

    public IEnumerable<AlternativeResult> Ranking(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        var places = answer.Noninferior.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return result
            .Alternatives.OrderBy(a => places.GetValueOrDefault(a.Name, int.MaxValue))
            .ThenByDescending(a => answer.Membership[a.Name]);
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        AlternativeResult[] ranked = [.. Ranking(result)];
        yield return new Heading("What one objective costs in another");
        foreach (var other in answer.Objectives.Skip(1).Take(MaxCharts))
            yield return Curve(result, answer, ranked, other);

        var factors = answer
            .Objectives.Where(objective => objective.PresentValueFactor != 1)
            .Select(objective => $"{objective.Output} by {Figures.Number(objective.PresentValueFactor)}");
        yield return new Heading("The best for each set of weights");
        yield return new Table(
            $"Each choice is within {Figures.Number(answer.Indifference)} of the best weighted sum, with probability {Figures.Percent(answer.Probability)}. "
                + $"A minimised objective counts against the sum.{(factors.Any() ? $" To make present values, annual means are multiplied: {string.Join(", ", factors)}." : "")}",
            ["Best", .. answer.Objectives.Select(objective => $"Weight of {objective.Output}"), "Weighted sum"],
            [
                .. answer.BestByWeights.Select(
                    IReadOnlyList<string> (choice) =>
                        [choice.Best, .. choice.Weights.Values.Select(Figures.Number), Figures.Number(choice.Value)]
                ),
            ]
        );
        yield return new Table(
            $"The chance that no other alternative is truly better in every objective.{(ranked.Length > MaxRows ? " noninferior.csv has every alternative." : "")}",
            ["Alternative", "Found to be", "Chance of being noninferior"],
            [
                .. ranked
                    .Take(MaxRows)
                    .Select(
                        (a, place) =>
                            new[]
                            {
                                a.Name,
                                place < answer.Noninferior.Count ? "noninferior" : "inferior",
                                Figures.Percent(answer.Membership[a.Name]),
                            }
                    ),
            ]
        )
        {
            TextColumns = 2,
        };
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var answer = result.AnswerAs<TradeoffAnswer>();
        var found = answer.Noninferior.ToHashSet();
        yield return new CsvTable(
            "noninferior",
            ["alternative", "noninferior", "probability"],
            answer.Membership.Select(entry =>
                new object[] { entry.Key, found.Contains(entry.Key) ? 1 : 0, entry.Value }
            )
        );
    }

    private static Figure Curve(
        StudyResult result,
        TradeoffAnswer answer,
        AlternativeResult[] ranked,
        TradeoffObjective up
    )
    {
        var across = answer.Objectives[0];
        AlternativeResult[] best = Thinned(ranked[..answer.Noninferior.Count]),
            rest = Thinned(ranked[answer.Noninferior.Count..]);
        var dots = Mark("Noninferior", best, 1);
        Layer[] curve =
            answer.Objectives.Count == 2
                ? [new Line("Transformation curve", dots.X, dots.Y) { Thin = true, Colour = 1 }]
                : [];
        string sample =
            best.Length + rest.Length < ranked.Length
                ? $" {best.Length + rest.Length:N0} of the {ranked.Length:N0} alternatives are drawn."
                : "";
        return new Chart(
            $"Mean {up.Output} (to {up.Direction}) against mean {across.Output} (to {across.Direction}).{sample}",
            EstimateText.Title(result, across.Output),
            EstimateText.Title(result, up.Output),
            [.. rest.Length > 0 ? [Mark("Inferior", rest, Layer.Grey)] : (Layer[])[], .. curve, dots]
        )
        {
            Height = 340,
        }.ToFigure();

        Dots Mark(string name, AlternativeResult[] these, int colour) =>
            new(
                name,
                [.. these.Select(a => a.Outputs[across.Output].Mean)],
                [.. these.Select(a => a.Outputs[up.Output].Mean)]
            )
            {
                Colour = colour,
                XError =
                    these.Length > MaxWithIntervals
                        ? null
                        : [.. these.Select(a => a.Outputs[across.Output].HalfWidth ?? 0)],
                YError =
                    these.Length > MaxWithIntervals
                        ? null
                        : [.. these.Select(a => a.Outputs[up.Output].HalfWidth ?? 0)],
            };
    }

    private static AlternativeResult[] Thinned(AlternativeResult[] all) =>
        [.. all.Where((_, i) => i % (((all.Length - 1) / MaxDots) + 1) == 0)];
}
