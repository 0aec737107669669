using WaterSim.Core.Input;
using WaterSim.Experiments.Comparison;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Compare;

/// <summary>
/// The report's part for <c>compare</c>: the two means, and reliability against the length of the runs.
/// </summary>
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
        return
        [
            new Heading("How the two compare"),
            CommonFigures.Means(CaptionOfMeans(answer), result, answer.Objective, Ranking(result), answer.Best),
            new Heading("How many years does a ranking need?"),
            ReliabilityChart(answer),
            PilotTable(answer),
        ];
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var curve = result.AnswerAs<CompareAnswer>().Curve;
        var rows = curve.Select(point => new object[] { point.Years[0], point.Years[1], point.Reliability });
        return [new CsvTable("reliability", ["years_first", "years_second", "reliability"], rows)];
    }

    private static string CaptionOfMeans(CompareAnswer answer)
    {
        string caption =
            $"Mean {answer.Objective}, with 95% intervals. {CommonFigures.WhichIsBetter(answer.Direction)}";
        if (answer.CommonRandomNumbers)
            caption += " Both met the same flows, so the lead may be known better than these intervals suggest.";
        return caption;
    }

    private static Figure ReliabilityChart(CompareAnswer answer)
    {
        double[] years = [.. answer.Curve.Select(point => (double)point.Years.Sum())];
        double[] percents = [.. answer.Curve.Select(point => 100 * point.Reliability)];
        var asked = new ReferenceLine("Asked for", 100 * answer.Probability) { Colour = Layer.Grey };
        var run = CommonFigures.AnswerDot("These runs", answer.Years.Values.Sum(), 100 * answer.Reliability);

        string caption =
            $"The probability of ranking a true difference of {Figures.Number(answer.Difference)} correctly.";
        Layer[] layers = [new Line(null, years, percents), asked, run];
        return new Chart(caption, "Years of both runs together", "Reliability (%)", layers).ToFigure();
    }

    private static Table PilotTable(CompareAnswer answer)
    {
        string unit = answer.YearsPerReplication is null ? "year" : "replication";
        string caption =
            $"What a pilot of {Figures.Count(answer.PilotYears, "year")} showed. {HowYearsWereTaken(answer)}";
        if (answer.CrossCorrelation is { } cross)
            caption += $" The two alternatives' values in the same {unit} have a correlation of {cross:0.00}.";

        string[] columns =
        [
            "Alternative",
            $"Standard deviation of a {unit}",
            $"Correlation with the next {unit}",
            "Years run",
        ];
        return new Table(caption, columns, [.. answer.Pilot.Keys.Select(Row)]);

        string[] Row(string name)
        {
            var pilot = answer.Pilot[name];
            return [name, Figures.Number(Math.Sqrt(pilot.Variance)), $"{pilot.Lag1:0.00}", $"{answer.Years[name]:N0}"];
        }
    }

    private static string HowYearsWereTaken(CompareAnswer answer)
    {
        if (answer.YearsPerReplication is { } years)
            return $"The model cannot run on, so each run is a row of {years:N0}-year replications.";

        return answer.Correlation switch
        {
            Correlation.None => "Years were taken to be independent.",
            Correlation.Sample => "The lengths allow for the correlation between years that it measured.",
            Correlation.Markov => "Years were taken to follow a Markov process.",
            Correlation.LongMemory => "Years were taken to have long memory.",
            _ => throw new ArgumentOutOfRangeException(nameof(answer)),
        };
    }
}
