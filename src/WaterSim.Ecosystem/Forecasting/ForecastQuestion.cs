using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Forecasting;

internal sealed class ForecastQuestion(EcosystemModel model, long paths) : Question
{
    private int Years => model.Economy.Years;

    public override Procedure Start(Plan plan, ulong seed) =>
        Forecast.Of(model, plan.Points(), paths, Seeds.Derive(seed, "forecast"));

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var forecast = (Forecast)finished;
        AlternativeResult[] results =
        [
            .. plan.Alternatives.Select(
                (alternative, i) => AlternativeResult.Of(plan, alternative, forecast.Outlooks[i]!.Outputs)
            ),
        ];
        ForecastOutlook[] outlooks =
        [
            .. plan.Alternatives.Select((alternative, i) => Outlook(alternative.Name, forecast.Outlooks[i]!)),
        ];
        long[] years =
        [
            .. Enumerable
                .Range(0, Years)
                .Select(year => model.Economy.Calendar[year * model.Economy.StepsPerYear].Year),
        ];
        return new Finding
        {
            Summary = Summary(results, outlooks[0]),
            Guarantee = new Guarantee(
                GuaranteeKind.Asymptotic,
                "Each mean's interval covers its true value with probability 95%. The fans show how the paths spread, not the error of an estimate.",
                [Guarantee.ModelIsRight, "Producers and the authority keep to their stated rules for the whole period."]
            ),
            Alternatives = results,
            Traces = TracedReplication.Of(plan, Enumerable.Range(0, results.Length), forecast.Key, common: true),
            Answer = new ForecastAnswer(paths, years, [.. model.Economy.Firms.Select(firm => firm.Name)], outlooks),
        };
    }

    private string Summary(AlternativeResult[] results, ForecastOutlook first)
    {
        string scope = $"Over {Figures.Count(Years, "year")} and {Figures.Count(paths, "path")}";
        var best = results.MaxBy(result => result.Outputs["welfare"].Mean)!;
        string welfare = $"{Figures.Number(best.Outputs["welfare"].Mean)} {model.Economy.Currency}".TrimEnd();
        if (results.Length > 1)
            return $"{scope}, \"{best.Name}\" has the highest mean welfare of {results.Length} alternatives, {welfare} in present value.";

        int builders = first.FirstInvestment.Count(entry => entry.Value.Never < 0.5),
            all = first.FirstInvestment.Count;
        string building =
            all == 0
                ? ""
                : $" Of {Figures.Count(all, "producer")} who may invest, {builders} {(builders == 1 ? "does" : "do")} so on most paths.";
        return $"{scope}, welfare has a mean present value of {welfare}, "
            + $"and water is short in {best.Outputs["shortage"].Mean * 100:0.#}% of {(model.Economy.StepsPerYear == 1 ? "years" : "months")}.{building}";
    }

    private ForecastOutlook Outlook(string name, PathSummary outlook)
    {
        const string Invested = ".invested";
        double[] ByYear(int measure, double? probability = null) =>
            [
                .. Enumerable
                    .Range(0, Years)
                    .Select(year =>
                    {
                        var sketch = outlook.Sketches.AsSpan(
                            ((year * model.Summarised.Length) + measure) * QuantileSketch.Size,
                            QuantileSketch.Size
                        );
                        return probability is { } level
                            ? QuantileSketch.Quantile(sketch, level)
                            : QuantileSketch.Mean(sketch);
                    }),
            ];

        var measures = model
            .Summarised.Select((entry, m) => (entry.Measure.Name, entry.Measure.Tally, Place: m))
            .ToList();
        return new ForecastOutlook(
            name,
            measures
                .Where(m => m.Tally != Accumulation.Total)
                .ToDictionary(
                    m => m.Name,
                    m => new Fan(
                        ByYear(m.Place),
                        ByYear(m.Place, 0.05),
                        ByYear(m.Place, 0.25),
                        ByYear(m.Place, 0.5),
                        ByYear(m.Place, 0.75),
                        ByYear(m.Place, 0.95)
                    )
                ),
            measures
                .Where(m => m.Name.EndsWith(Invested, StringComparison.Ordinal))
                .ToDictionary(
                    m => m.Name[..^Invested.Length],
                    m => new InvestmentDates(
                        Array.ConvertAll(ByYear(m.Place), Share),
                        Share(1 - outlook.Outputs[m.Place].Mean)
                    )
                )
        );

        // A share of the paths is a whole number of them.
        double Share(double mean) => Math.Round(mean * paths) / paths;
    }
}
