using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Frontiers;

internal sealed class FrontierSection : IQuestionSection
{
    private const int MaxColumns = 4;

    public IEnumerable<string> Objectives(StudyResult result)
    {
        var answer = result.AnswerAs<FrontierAnswer>();
        return [answer.Cost, answer.Risk];
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<FrontierAnswer>();
        var points = answer.Points;
        var (cost, risk) = (EstimateText.Title(result, answer.Cost), EstimateText.Title(result, answer.Risk));
        double[] risks = [.. points.Select(point => point.Risk.Mean)],
            costs = [.. points.Select(point => point.Cost.Mean)];
        bool byRatios = points.All(point => point.Risk.Mean > (point.Risk.HalfWidth ?? 0)) && risks[^1] > 20 * risks[0];
        yield return new Heading("The frontier");
        yield return new Chart(
            $"The least {answer.Cost} found for each level of {answer.Risk}, with 95% intervals. Rule 1 is on the left.",
            byRatios ? $"{risk}, logarithmic" : risk,
            cost,
            [
                new Line(null, risks, costs) { Thin = true, Colour = Layer.Grey },
                new Dots(null, risks, costs)
                {
                    XError = [.. points.Select(point => point.Risk.HalfWidth ?? 0)],
                    YError = [.. points.Select(point => point.Cost.HalfWidth ?? 0)],
                },
            ]
        )
        {
            LogX = byRatios,
            Height = 340,
        }.ToFigure();

        string[] names = [.. points[0].Parameters.Keys],
            beside = names.Length > MaxColumns ? [] : names;
        yield return new Table(
            $"The price is the extra {answer.Cost} for each unit of {answer.Risk} avoided, against the next rule.",
            ["Rule", .. beside, risk, cost, "Price of safety"],
            [
                .. points.Select(
                    IReadOnlyList<string> (point, i) =>
                        [
                            point.Name,
                            .. beside.Select(name => Figures.Number(point.Parameters[name])),
                            EstimateText.Text(point.Risk),
                            EstimateText.Text(point.Cost),
                            i + 1 < points.Count
                                ? Figures.Number((costs[i] - costs[i + 1]) / (risks[i + 1] - risks[i]))
                                : "",
                        ]
                ),
            ]
        );
        if (beside.Length == 0)
        {
            yield return new Table(
                "Each rule's parameters.",
                ["Parameter", .. points.Select(point => point.Name)],
                [
                    .. names.Select(
                        IReadOnlyList<string> (name) =>
                            [name, .. points.Select(point => Figures.Number(point.Parameters[name]))]
                    ),
                ]
            );
        }
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var points = result.AnswerAs<FrontierAnswer>().Points;
        yield return new CsvTable(
            "frontier",
            ["rule", "risk", "risk.half_width", "cost", "cost.half_width", .. points[0].Parameters.Keys],
            points.Select(
                IReadOnlyList<object?> (point) =>
                    [
                        point.Name,
                        point.Risk.Mean,
                        point.Risk.HalfWidth,
                        point.Cost.Mean,
                        point.Cost.HalfWidth,
                        .. point.Parameters.Values.Cast<object>(),
                    ]
            )
        );
    }
}
