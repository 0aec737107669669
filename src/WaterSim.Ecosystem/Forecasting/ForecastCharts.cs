using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>The fan charts and tables of one alternative's forecast.</summary>
internal sealed class ForecastCharts(StudyResult result, ForecastAnswer answer, AlternativeForecast forecast)
{
    private const int MaxPrices = 7;
    private const int MaxCurves = 7;
    private const int MaxProducersCharted = 8;
    private const int YearsInTable = 6;
    private const int FanHeight = 240;
    private const double ShareRounding = 1e-12;

    private static readonly string[] EconomyOutputs = ["annual_welfare", "water.used", "authority.storage"];
    private static readonly string[] ProducerOutputs = ["capacity", "profit", "water"];
    private static readonly double[] SharesInTable = [0.05, 0.25, 0.5, 0.75, 0.95];

    private readonly double[] years = [.. answer.Years.Select(year => (double)year)];

    public Block[] Blocks() => [.. WholeEconomy(), .. Investments(), .. Producers()];

    private static IEnumerable<string> OutputsOf(string producer) =>
        ProducerOutputs.Select(measure => $"{producer}.{measure}");

    private static string YearLabel(double year) => double.IsInteger(year) ? $"{year:0}" : "";

    /// <summary>The share of paths on which a producer has built by each year.</summary>
    private static double[] Cumulative(InvestmentDates dates)
    {
        double[] shares = [.. dates.ByYear];
        for (int t = 1; t < shares.Length; t++)
            shares[t] += shares[t - 1];
        return shares;
    }

    private Block[] WholeEconomy()
    {
        var prices = forecast.Quantiles.Keys.Where(name => name.EndsWith(".price", StringComparison.Ordinal));
        string[] outputs = [.. EconomyOutputs.Where(forecast.Quantiles.ContainsKey), .. prices.Take(MaxPrices)];
        return [new Heading("Welfare, water and prices"), MediansTable(outputs), .. outputs.Select(FanChart)];
    }

    private Block[] Investments()
    {
        if (forecast.FirstInvestment.Count == 0)
            return [];
        return [new Heading("When producers first invest"), InvestmentTable(), InvestmentChart()];
    }

    // The first producer's charts are open, and the others' are folded.
    private List<Block> Producers()
    {
        List<Block> blocks = [new Heading("The producers"), MediansTable(answer.Producers.SelectMany(OutputsOf))];
        foreach (var (i, producer) in answer.Producers.Take(MaxProducersCharted).Index())
        {
            Block[] fans = [.. OutputsOf(producer).Select(FanChart)];
            if (i == 0)
                blocks.AddRange(fans);
            else
                blocks.Add(new Details(producer, fans));
        }

        return blocks;
    }

    private Figure FanChart(string output)
    {
        var fan = forecast.Quantiles[output];
        string title = EstimateText.Title(result, output);
        Layer[] layers =
        [
            new Band("90% of paths", years, fan.P5, fan.P95) { Opacity = 0.15 },
            new Band("50% of paths", years, fan.P25, fan.P75) { Opacity = 0.3 },
            new Line("median", years, fan.P50),
            new Line("mean", years, fan.Mean) { Colour = 1, Dashed = true },
        ];
        var chart = new Chart($"{title}, year by year.", "year", title, layers)
        {
            Height = FanHeight,
            FromZero = true,
            XLabel = YearLabel,
        };
        return chart.ToFigure();
    }

    private Table MediansTable(IEnumerable<string> outputs)
    {
        int lastYear = answer.Years.Count - 1;
        int[] shown = [.. Enumerable.Range(0, YearsInTable).Select(i => i * lastYear / (YearsInTable - 1)).Distinct()];
        string[] columns = ["", .. shown.Select(t => $"{answer.Years[t]}")];
        return new Table("Medians in some of the years.", columns, [.. outputs.Select(Row)]);

        string[] Row(string output)
        {
            double[] medians = forecast.Quantiles[output].P50;
            return [EstimateText.Title(result, output), .. shown.Select(t => Figures.Number(medians[t]))];
        }
    }

    private Table InvestmentTable()
    {
        string[] columns = ["producer", .. SharesInTable.Select(share => Figures.Percent(share)), "ever builds"];
        List<string[]> rows = [];
        foreach (var (producer, dates) in forecast.FirstInvestment)
        {
            var yearsReached = SharesInTable.Select(share => YearReached(dates, share));
            rows.Add([producer, .. yearsReached, Figures.Percent(1 - dates.Never)]);
        }

        return new Table("The year by which a producer has built on so many of the paths.", columns, rows);
    }

    private string YearReached(InvestmentDates dates, double share)
    {
        int t = Array.FindIndex(Cumulative(dates), built => built >= share - ShareRounding);
        return t >= 0 ? $"{answer.Years[t]}" : "never";
    }

    private Figure InvestmentChart()
    {
        List<Layer> curves = [];
        foreach (var (producer, dates) in forecast.FirstInvestment.Take(MaxCurves))
        {
            double[] percentages = Array.ConvertAll(Cumulative(dates), share => 100 * share);
            curves.Add(new Line(producer, years, percentages) { Colour = curves.Count });
        }

        var chart = new Chart("The paths on which a producer has built by each year.", "year", "% of paths", curves)
        {
            FromZero = true,
            XLabel = YearLabel,
        };
        return chart.ToFigure();
    }
}
