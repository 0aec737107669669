using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Search;

internal sealed class SearchSection : IQuestionSection
{
    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<SearchAnswer>();
        return
        [
            .. CommonFigures.Headlines(answer.Parameters),
            ($"Chance of the top {answer.TopPercent}%", Figures.Percent(answer.Probability)),
        ];
    }

    public IEnumerable<string> Objectives(StudyResult result) => [result.AnswerAs<SearchAnswer>().Objective];

    // With a budget in seconds, the split depends on the machine's speed.
    public IEnumerable<string> SettingsToRepeat(StudyResult result)
    {
        var answer = result.AnswerAs<SearchAnswer>();
        return [$"search.candidates={answer.Candidates}", $"search.years_each={answer.YearsEach}"];
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<SearchAnswer>();
        yield return new Heading("The finalists");
        yield return new Table(
            $"The best {result.Alternatives.Count} of {Figures.Count(answer.Candidates, "candidate")}, as their runs measured them. {CommonFigures.Better(answer.Direction)}",
            ["Candidate", .. answer.Parameters.Keys, EstimateText.Title(result, answer.Objective)],
            [
                .. result.Alternatives.Select(
                    IReadOnlyList<string> (finalist) =>
                        [
                            finalist.Name,
                            .. answer.Parameters.Keys.Select(name => Figures.Number(finalist.Parameters[name])),
                            Figures.Number(finalist.Outputs[answer.Objective].Mean),
                        ]
                ),
            ]
        )
        {
            HighlightedRow = 0,
        };

        yield return new Heading("Many short runs, or a few long ones?");
        yield return new Paragraph(
            $"The good candidates' true means differ with a standard deviation of {Figures.Number(answer.SpreadSd)}. A run of {Figures.Count(answer.YearsEach, "year")} "
                + $"blurs the differences between them with one of {Figures.Number(answer.NoiseSd)}. More candidates are likelier to include a good one; longer runs are likelier to recognise it."
        );
        yield return new Chart(
            $"The chance that the winner is in the top {answer.TopPercent}%, for other splits of the same work.",
            "Candidates",
            "Chance (%)",
            [
                new Line(
                    null,
                    [.. answer.Curve.Select(split => (double)split.Candidates)],
                    [.. answer.Curve.Select(split => 100 * split.Probability)]
                ),
                new Dots("This search", [answer.Candidates], [100 * answer.Probability]) { Colour = 1 },
            ]
        )
        {
            LogX = true,
        }.ToFigure();
    }
}
