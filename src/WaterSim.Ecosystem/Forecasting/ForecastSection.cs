using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>A forecast's part of the report, and its tables.</summary>
internal sealed class ForecastSection : IQuestionSection
{
    private const int MaxAlternatives = 4;

    private static readonly string[] MainOutputs = ["welfare", "shortage", "water.used"];

    public IEnumerable<string> Objectives(StudyResult result) => MainOutputs;

    public IEnumerable<AlternativeResult> Ranking(StudyResult result) =>
        result.Alternatives.OrderByDescending(alternative => alternative.Outputs["welfare"].Mean);

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        if (result.Alternatives.Count != 1)
            return [];

        var outputs = result.Alternatives[0].Outputs;
        return [.. MainOutputs.Select(name => (EstimateText.Title(result, name), EstimateText.Text(outputs[name])))];
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<ForecastAnswer>();
        AlternativeForecast[] shown = [.. Ranking(result).Take(MaxAlternatives).Select(ForecastOf)];
        string whose =
            shown.Length > 1 ? $" They are for \"{shown[0].Name}\"; other alternatives are folded below." : "";
        var introduction = new Paragraph(
            "Each fan shows how the paths spread in each year; no one path follows its edge. "
                + $"forecast.csv has every number.{whose}"
        );
        var others = shown.Skip(1).Select(forecast => new Details(forecast.Name, Charts(forecast)));
        return [introduction, .. Charts(shown[0]), .. others];

        AlternativeForecast ForecastOf(AlternativeResult alternative) =>
            answer.Alternatives.First(forecast => forecast.Name == alternative.Name);

        Block[] Charts(AlternativeForecast forecast) => new ForecastCharts(result, answer, forecast).Blocks();
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var answer = result.AnswerAs<ForecastAnswer>();
        string[] fanColumns = ["alternative", "output", "year", "mean", "p5", "p25", "p50", "p75", "p95"];
        string[] investmentColumns = ["alternative", "producer", "year", "share"];
        yield return new CsvTable("forecast", fanColumns, FanRows(answer));
        yield return new CsvTable("first_investment", investmentColumns, InvestmentRows(answer));
    }

    private static IEnumerable<object?[]> FanRows(ForecastAnswer answer)
    {
        foreach (var forecast in answer.Alternatives)
        {
            foreach (var (output, fan) in forecast.Quantiles)
            {
                foreach (var (t, year) in answer.Years.Index())
                {
                    object[] figures = [fan.Mean[t], fan.P5[t], fan.P25[t], fan.P50[t], fan.P75[t], fan.P95[t]];
                    yield return [forecast.Name, output, year, .. figures];
                }
            }
        }
    }

    private static IEnumerable<object?[]> InvestmentRows(ForecastAnswer answer)
    {
        foreach (var forecast in answer.Alternatives)
        {
            foreach (var (producer, dates) in forecast.FirstInvestment)
            {
                foreach (var (year, share) in answer.Years.Zip(dates.ByYear))
                    yield return [forecast.Name, producer, year, share];
            }
        }
    }
}
