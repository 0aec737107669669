using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Forecasting;

internal sealed class ForecastSection : IQuestionSection
{
    private const int MaxAlternatives = 4,
        MaxProducers = 8,
        MaxCurves = 7,
        YearsTabled = 6,
        Low = 240;

    private static readonly string[] Headline = ["welfare", "shortage", "water.used"];
    private static readonly string[] OfTheWhole = ["annual_welfare", "water.used", "authority.storage"];
    private static readonly string[] OfAProducer = ["capacity", "profit", "water"];

    public IEnumerable<string> Objectives(StudyResult result) => Headline;

    public IEnumerable<AlternativeResult> Ranking(StudyResult result) =>
        result.Alternatives.OrderByDescending(alternative => alternative.Outputs["welfare"].Mean);

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result) =>
        result.Alternatives is [var only]
            ?
            [
                .. Headline.Select(output =>
                    (EstimateText.Title(result, output), EstimateText.Text(only.Outputs[output]))
                ),
            ]
            : [];

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<ForecastAnswer>();
        var outlooks = Ranking(result)
            .Take(MaxAlternatives)
            .Select(alternative => answer.Alternatives.First(outlook => outlook.Name == alternative.Name))
            .ToList();
        string which =
            answer.Alternatives.Count > 1
                ? $" They are for \"{outlooks[0].Name}\"; other alternatives are folded below."
                : "";
        return
        [
            new Paragraph(
                $"Each fan shows how the paths spread in each year; no one path follows its edge. forecast.csv has every number.{which}"
            ),
            .. Outlook(result, answer, outlooks[0]),
            .. outlooks.Skip(1).Select(outlook => new Details(outlook.Name, [.. Outlook(result, answer, outlook)])),
        ];
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var answer = result.AnswerAs<ForecastAnswer>();
        yield return new CsvTable(
            "forecast",
            ["alternative", "output", "year", "mean", "p5", "p25", "p50", "p75", "p95"],
            from outlook in answer.Alternatives
            from entry in outlook.Quantiles
            from t in Enumerable.Range(0, answer.Years.Count)
            let fan = entry.Value
            select new object?[]
            {
                outlook.Name,
                entry.Key,
                answer.Years[t],
                fan.Mean[t],
                fan.P5[t],
                fan.P25[t],
                fan.P50[t],
                fan.P75[t],
                fan.P95[t],
            }
        );
        yield return new CsvTable(
            "first_investment",
            ["alternative", "producer", "year", "share"],
            from outlook in answer.Alternatives
            from entry in outlook.FirstInvestment
            from t in Enumerable.Range(0, answer.Years.Count)
            select new object?[] { outlook.Name, entry.Key, answer.Years[t], entry.Value.ByYear[t] }
        );
    }

    private static IEnumerable<Block> Outlook(StudyResult result, ForecastAnswer answer, ForecastOutlook outlook)
    {
        double[] years = [.. answer.Years.Select(year => (double)year)];
        string[] whole =
        [
            .. OfTheWhole.Where(outlook.Quantiles.ContainsKey),
            .. outlook.Quantiles.Keys.Where(name => name.EndsWith(".price", StringComparison.Ordinal)).Take(MaxCurves),
        ];
        Figure FanOf(string output) => FanChart(EstimateText.Title(result, output), years, outlook.Quantiles[output]);

        yield return new Heading("Welfare, water and prices");
        yield return ByYear(result, answer, outlook, whole);
        foreach (string output in whole)
            yield return FanOf(output);

        if (outlook.FirstInvestment.Count > 0)
        {
            yield return new Heading("When producers first invest");
            yield return Dates(answer, outlook);
            Layer[] curves =
            [
                .. outlook
                    .FirstInvestment.Take(MaxCurves)
                    .Select(
                        (entry, i) =>
                            new Line(entry.Key, years, [.. Cumulative(entry.Value).Select(share => 100 * share)])
                            {
                                Colour = i,
                            }
                    ),
            ];
            yield return new Chart(
                "The paths on which a producer has built by each year.",
                "year",
                "% of paths",
                curves
            )
            {
                FromZero = true,
                XLabel = YearLabel,
            }.ToFigure();
        }

        yield return new Heading("The producers");
        yield return ByYear(
            result,
            answer,
            outlook,
            answer.Producers.SelectMany(producer => OfAProducer.Select(measure => $"{producer}.{measure}"))
        );
        foreach (var (i, producer) in answer.Producers.Take(MaxProducers).Index())
        {
            Block[] fans = [.. OfAProducer.Select(measure => FanOf($"{producer}.{measure}"))];
            foreach (var block in i == 0 ? fans : [new Details(producer, fans)])
                yield return block;
        }
    }

    private static string YearLabel(double year) => double.IsInteger(year) ? $"{year:0}" : "";

    private static Figure FanChart(string title, double[] years, Fan fan)
    {
        Layer[] layers =
        [
            new Band("90% of paths", years, fan.P5, fan.P95) { Opacity = 0.15 },
            new Band("50% of paths", years, fan.P25, fan.P75) { Opacity = 0.3 },
            new Line("median", years, fan.P50),
            new Line("mean", years, fan.Mean) { Colour = 1, Dashed = true },
        ];
        return new Chart($"{title}, year by year.", "year", title, layers)
        {
            Height = Low,
            FromZero = true,
            XLabel = YearLabel,
        }.ToFigure();
    }

    private static Table ByYear(
        StudyResult result,
        ForecastAnswer answer,
        ForecastOutlook outlook,
        IEnumerable<string> outputs
    )
    {
        int[] shown =
        [
            .. Enumerable
                .Range(0, YearsTabled)
                .Select(i => i * (answer.Years.Count - 1) / (YearsTabled - 1))
                .Distinct(),
        ];
        return new Table(
            "Medians in some of the years.",
            ["", .. shown.Select(t => $"{answer.Years[t]}")],
            [
                .. outputs.Select(output =>
                    (string[])
                        [
                            EstimateText.Title(result, output),
                            .. shown.Select(t => Figures.Number(outlook.Quantiles[output].P50[t])),
                        ]
                ),
            ]
        );
    }

    private static Table Dates(ForecastAnswer answer, ForecastOutlook outlook)
    {
        double[] levels = [0.05, 0.25, 0.5, 0.75, 0.95];
        string YearBy(InvestmentDates dates, double level) =>
            Array.FindIndex(Cumulative(dates), share => share >= level - 1e-12) is >= 0 and var t
                ? $"{answer.Years[t]}"
                : "never";
        return new Table(
            "The year by which a producer has built on so many of the paths.",
            ["producer", .. levels.Select(level => Figures.Percent(level)), "ever builds"],
            [
                .. outlook.FirstInvestment.Select(entry =>
                    (string[])
                        [
                            entry.Key,
                            .. levels.Select(level => YearBy(entry.Value, level)),
                            Figures.Percent(1 - entry.Value.Never),
                        ]
                ),
            ]
        );
    }

    private static double[] Cumulative(InvestmentDates dates)
    {
        double sum = 0;
        return Array.ConvertAll(dates.ByYear, share => sum += share);
    }
}
