using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>How may an ecosystem develop year by year, and when do its producers invest?</summary>
internal sealed class ForecastQuestion(EcosystemModel model, long paths) : Question
{
    private static readonly Guarantee Guarantee = new(
        GuaranteeKind.Asymptotic,
        "Each mean's interval covers its true value with probability 95%. "
            + "The fans show how the paths spread, not the error of an estimate.",
        [Guarantee.ModelIsRight, "Producers and the authority keep to their stated rules for the whole period."]
    );

    private IEnumerable<int> Years => Enumerable.Range(0, model.Economy.Years);

    public override Procedure Start(Plan plan, ulong seed) =>
        Forecast.Of(model, plan.Points(), paths, Seeds.Derive(seed, "forecast"));

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var forecast = (Forecast)finished;
        List<AlternativeResult> results = [];
        List<AlternativeForecast> forecasts = [];
        foreach (var (alternative, summary) in plan.Alternatives.Zip(forecast.Summaries))
        {
            results.Add(AlternativeResult.Of(plan, alternative, summary.Outputs));
            forecasts.Add(ForecastOf(alternative.Name, summary));
        }

        var economy = model.Economy;
        long[] calendarYears = [.. Years.Select(year => economy.Calendar[year * economy.StepsPerYear].Year)];
        string[] producers = [.. economy.Firms.Select(firm => firm.Name)];
        return new Finding
        {
            Summary = Summary(results, forecasts[0]),
            Guarantee = Guarantee,
            Alternatives = results,
            Traces = TracedReplication.Of(plan, Enumerable.Range(0, results.Count), forecast.Key, common: true),
            Answer = new ForecastAnswer(paths, calendarYears, producers, forecasts),
        };
    }

    private string Summary(List<AlternativeResult> results, AlternativeForecast first)
    {
        string scope = $"Over {Figures.Count(model.Economy.Years, "year")} and {Figures.Count(paths, "path")}";
        var best = results.MaxBy(result => result.Outputs["welfare"].Mean)!;
        string welfare = $"{Figures.Number(best.Outputs["welfare"].Mean)} {model.Economy.Currency}".TrimEnd();
        if (results.Count > 1)
        {
            return $"{scope}, \"{best.Name}\" has the highest mean welfare of {results.Count} alternatives, "
                + $"{welfare} in present value.";
        }

        string steps = model.Economy.StepsPerYear == 1 ? "years" : "months";
        return $"{scope}, welfare has a mean present value of {welfare}, "
            + $"and water is short in {best.Outputs["shortage"].Mean * 100:0.#}% of {steps}.{WhoInvests(first)}";
    }

    private static string WhoInvests(AlternativeForecast forecast)
    {
        int able = forecast.FirstInvestment.Count;
        if (able == 0)
            return "";

        int likely = forecast.FirstInvestment.Values.Count(dates => dates.Never < 0.5);
        string verb = likely == 1 ? "does" : "do";
        return $" Of {Figures.Count(able, "producer")} who may invest, {likely} {verb} so on most paths.";
    }

    private AlternativeForecast ForecastOf(string name, PathSummary summary)
    {
        const string Suffix = ProducerMeasures.FirstInvestmentSuffix;
        Dictionary<string, Fan> fans = [];
        Dictionary<string, InvestmentDates> firstInvestments = [];
        foreach (var (output, entry) in model.Summarised.Index())
        {
            var measure = entry.Measure;
            if (measure.Accumulation != Accumulation.Total)
                fans.Add(measure.Name, FanOf(summary, output));
            if (measure.Name.EndsWith(Suffix, StringComparison.Ordinal))
                firstInvestments.Add(measure.Name[..^Suffix.Length], DatesOf(summary, output));
        }

        return new AlternativeForecast(name, fans, firstInvestments);
    }

    private Fan FanOf(PathSummary summary, int output)
    {
        return new Fan(Means(summary, output), At(0.05), At(0.25), At(0.5), At(0.75), At(0.95));

        double[] At(double probability) =>
            [.. Years.Select(year => QuantileSketch.Quantile(Sketch(summary, year, output), probability))];
    }

    private InvestmentDates DatesOf(PathSummary summary, int output)
    {
        double[] byYear = Array.ConvertAll(Means(summary, output), Share);
        return new InvestmentDates(byYear, Never: Share(1 - summary.Outputs[output].Mean));

        // A share of the paths is a whole number of them.
        double Share(double mean) => Math.Round(mean * paths) / paths;
    }

    private double[] Means(PathSummary summary, int output) =>
        [.. Years.Select(year => QuantileSketch.Mean(Sketch(summary, year, output)))];

    private ReadOnlySpan<double> Sketch(PathSummary summary, int year, int output)
    {
        int place = (year * model.Summarised.Length) + output;
        return summary.Sketches.AsSpan(place * QuantileSketch.Size, QuantileSketch.Size);
    }
}
