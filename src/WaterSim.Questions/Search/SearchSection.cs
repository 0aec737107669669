using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Search;

/// <summary>
/// The report's part for <c>search</c>: the finalists, and what other splits of the budget would give.
/// </summary>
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

    // With a budget in seconds, the split depends on the computer's speed.
    public IEnumerable<string> SettingsToRepeat(StudyResult result)
    {
        var answer = result.AnswerAs<SearchAnswer>();
        return [$"search.candidates={answer.Candidates}", $"search.years_each={answer.YearsEach}"];
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<SearchAnswer>();
        return
        [
            new Heading("The finalists"),
            FinalistTable(result, answer),
            new Heading("Many short runs, or a few long ones?"),
            new Paragraph(SpreadAndNoise(answer)),
            SplitChart(answer),
        ];
    }

    private static Table FinalistTable(StudyResult result, SearchAnswer answer)
    {
        string caption =
            $"The best {result.Alternatives.Count} of {Figures.Count(answer.Candidates, "candidate")}, "
            + $"as their runs measured them. {CommonFigures.WhichIsBetter(answer.Direction)}";
        string[] columns = ["Candidate", .. answer.Parameters.Keys, EstimateText.Title(result, answer.Objective)];
        return new Table(caption, columns, [.. result.Alternatives.Select(Row)]) { HighlightedRow = 0 };

        string[] Row(AlternativeResult finalist)
        {
            var values = answer.Parameters.Keys.Select(name => Figures.Number(finalist.Parameters[name]));
            return [finalist.Name, .. values, Figures.Number(finalist.Outputs[answer.Objective].Mean)];
        }
    }

    private static string SpreadAndNoise(SearchAnswer answer) =>
        $"The good candidates' true means differ with a standard deviation of {Figures.Number(answer.SpreadSd)}. "
        + $"A run of {Figures.Count(answer.YearsEach, "year")} "
        + $"blurs the differences between them with one of {Figures.Number(answer.NoiseSd)}. "
        + "More candidates are likelier to include a good one; longer runs are likelier to recognise it.";

    private static Figure SplitChart(SearchAnswer answer)
    {
        double[] candidates = [.. answer.Curve.Select(split => split.Candidates)];
        double[] percents = [.. answer.Curve.Select(split => 100 * split.Probability)];
        Layer[] layers =
        [
            new Line(null, candidates, percents),
            CommonFigures.AnswerDot("This search", answer.Candidates, 100 * answer.Probability),
        ];
        string caption =
            $"The chance that the winner is in the top {answer.TopPercent}%, for other splits of the same work.";
        return new Chart(caption, "Candidates", "Chance (%)", layers) { LogX = true }.ToFigure();
    }
}
