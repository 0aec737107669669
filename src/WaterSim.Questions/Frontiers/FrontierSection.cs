using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Frontiers;

/// <summary>The report's part for <c>frontier</c>: cost against risk, and the rule at each point.</summary>
internal sealed class FrontierSection : IQuestionSection
{
    // More parameters than this get a table of their own.
    private const int MaxParameterColumns = 4;

    // Risks that span more than this ratio get a logarithmic axis.
    private const double MaxRatioOnEvenAxis = 20;

    public IEnumerable<string> Objectives(StudyResult result)
    {
        var answer = result.AnswerAs<FrontierAnswer>();
        return [answer.Cost, answer.Risk];
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<FrontierAnswer>();
        string[] parameters = [.. answer.Points[0].Parameters.Keys];
        bool fitBeside = parameters.Length <= MaxParameterColumns;

        yield return new Heading("The frontier");
        yield return FrontierChart(result, answer);
        yield return RuleTable(result, answer, fitBeside ? parameters : []);
        if (!fitBeside)
            yield return ParameterTable(answer.Points, parameters);
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var points = result.AnswerAs<FrontierAnswer>().Points;
        string[] columns = ["rule", "risk", "risk.half_width", "cost", "cost.half_width", .. points[0].Parameters.Keys];
        return [new CsvTable("frontier", columns, points.Select(Row))];

        static object?[] Row(FrontierPoint point) =>
            [
                point.Name,
                point.Risk.Mean,
                point.Risk.HalfWidth,
                point.Cost.Mean,
                point.Cost.HalfWidth,
                .. point.Parameters.Values,
            ];
    }

    private static Figure FrontierChart(StudyResult result, FrontierAnswer answer)
    {
        var points = answer.Points;
        double[] risks = [.. points.Select(point => point.Risk.Mean)];
        double[] costs = [.. points.Select(point => point.Cost.Mean)];
        var line = new Line(null, risks, costs) { Thin = true, Colour = Layer.Grey };
        var dots = new Dots(null, risks, costs)
        {
            XError = [.. points.Select(point => point.Risk.HalfWidth ?? 0)],
            YError = [.. points.Select(point => point.Cost.HalfWidth ?? 0)],
        };

        bool isClearOfZero = points.All(point => point.Risk.Mean > (point.Risk.HalfWidth ?? 0));
        bool isLogarithmic = isClearOfZero && risks[^1] > MaxRatioOnEvenAxis * risks[0];
        string riskTitle = EstimateText.Title(result, answer.Risk) + (isLogarithmic ? ", logarithmic" : "");
        string caption =
            $"The least {answer.Cost} found for each level of {answer.Risk}, with 95% intervals. "
            + "Rule 1 is on the left.";
        var chart = new Chart(caption, riskTitle, EstimateText.Title(result, answer.Cost), [line, dots])
        {
            LogX = isLogarithmic,
            Height = CommonFigures.TallChartHeight,
        };
        return chart.ToFigure();
    }

    private static Table RuleTable(StudyResult result, FrontierAnswer answer, string[] parameters)
    {
        string caption =
            $"The price is the extra {answer.Cost} for each unit of {answer.Risk} avoided, against the next rule.";
        string risk = EstimateText.Title(result, answer.Risk);
        string cost = EstimateText.Title(result, answer.Cost);
        string[] columns = ["Rule", .. parameters, risk, cost, "Price of safety"];
        return new Table(caption, columns, [.. answer.Points.Select(Row)]);

        string[] Row(FrontierPoint point, int i)
        {
            var values = parameters.Select(name => Figures.Number(point.Parameters[name]));
            string price =
                i + 1 < answer.Points.Count ? Figures.Number(PriceOfSafety(point, answer.Points[i + 1])) : "";
            return [point.Name, .. values, EstimateText.Text(point.Risk), EstimateText.Text(point.Cost), price];
        }
    }

    private static double PriceOfSafety(FrontierPoint safer, FrontierPoint cheaper) =>
        (safer.Cost.Mean - cheaper.Cost.Mean) / (cheaper.Risk.Mean - safer.Risk.Mean);

    private static Table ParameterTable(IReadOnlyList<FrontierPoint> points, string[] parameters)
    {
        string[] columns = ["Parameter", .. points.Select(point => point.Name)];
        return new Table("Each rule's parameters.", columns, [.. parameters.Select(Row)]);

        string[] Row(string name) => [name, .. points.Select(point => Figures.Number(point.Parameters[name]))];
    }
}
