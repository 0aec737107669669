using WaterSim.Core.Input;
using WaterSim.Experiments.Comparison;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Compare;

internal sealed class CompareSection : IQuestionSection
{
    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<CompareAnswer>();
        return
        [
            ("Better", answer.Best),
            ("Lead", EstimateText.Text(answer.Lead)),
            ("Reliability", Figures.Percent(answer.Reliability)),
            ("Years", $"{answer.Years.Values.Sum():N0}"),
        ];
    }

    public IEnumerable<string> Objectives(StudyResult result) => [result.AnswerAs<CompareAnswer>().Objective];

    public IEnumerable<AlternativeResult> Ranking(StudyResult result)
    {
        string best = result.AnswerAs<CompareAnswer>().Best;
        return result.Alternatives.OrderByDescending(alternative => alternative.Name == best);
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<CompareAnswer>();
        yield return new Heading("How the two compare");
        string shared = answer.CommonRandomNumbers
            ? " Both met the same flows, so the lead may be known better than these intervals suggest."
            : "";
        yield return CommonFigures
            .Means(
                $"Mean {answer.Objective}, with 95% intervals. {CommonFigures.Better(answer.Direction)}{shared}",
                result,
                answer.Objective,
                Ranking(result),
                answer.Best
            )
            .ToFigure();

        yield return new Heading("How many years does a ranking need?");
        yield return new Chart(
            $"The probability of ranking a true difference of {Figures.Number(answer.Difference)} correctly.",
            "Years of both runs together",
            "Reliability (%)",
            [
                new Line(
                    null,
                    [.. answer.Curve.Select(point => (double)point.Years.Sum())],
                    [.. answer.Curve.Select(point => 100 * point.Reliability)]
                ),
                new ReferenceLine("Asked for", 100 * answer.Probability) { Colour = Layer.Grey },
                new Dots("These runs", [answer.Years.Values.Sum()], [100 * answer.Reliability]) { Colour = 1 },
            ]
        ).ToFigure();

        string unit = answer.YearsPerReplication is null ? "year" : "replication";
        string memory = answer.YearsPerReplication is { } years
            ? $"The model cannot run on, so each run is a row of {years:N0}-year replications."
            : Memory(answer.Correlation);
        yield return new Table(
            $"What a pilot of {Figures.Count(answer.PilotYears, "year")} showed. {memory}"
                + (
                    answer.CrossCorrelation is { } cross
                        ? $" The two alternatives' values in the same {unit} have a correlation of {cross:0.00}."
                        : ""
                ),
            ["Alternative", $"Standard deviation of a {unit}", $"Correlation with the next {unit}", "Years run"],
            [
                .. answer.Pilot.Select(entry =>
                    new[]
                    {
                        entry.Key,
                        Figures.Number(Math.Sqrt(entry.Value.Variance)),
                        $"{entry.Value.Lag1:0.00}",
                        $"{answer.Years[entry.Key]:N0}",
                    }
                ),
            ]
        );
    }

    public IEnumerable<CsvTable> Tables(StudyResult result) =>
        [
            new(
                "reliability",
                ["years_first", "years_second", "reliability"],
                result
                    .AnswerAs<CompareAnswer>()
                    .Curve.Select(point => new object[] { point.Years[0], point.Years[1], point.Reliability })
            ),
        ];

    private static string Memory(Correlation correlation) =>
        correlation switch
        {
            Correlation.None => "Years were taken to be independent.",
            Correlation.Markov => "Years were taken to follow a Markov process.",
            Correlation.LongMemory => "Years were taken to have long memory.",
            _ => "The lengths allow for the correlation between years that it measured.",
        };
}
