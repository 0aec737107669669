using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Calendars;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;

namespace WaterSim.Inflows.Fits;

/// <summary>The charts of one site's fit.</summary>
internal sealed class FitCharts(AdequacyReview review, int siteIndex)
{
    private const int ShortHeight = 240;

    private readonly SiteReview site = review.Sites[siteIndex];

    public IEnumerable<Block> All()
    {
        Chart?[] charts =
        [
            AnnualFlows(),
            BySeason(StatisticKind.Mean),
            BySeason(StatisticKind.Sd),
            BySeason(StatisticKind.Skew),
            BySeason(StatisticKind.LagOne),
            ResidualAutocorrelations(),
        ];
        return charts.OfType<Chart>().Select(chart => chart.ToFigure());
    }

    private static Line LevelsAround(PettittTest change, double[] years)
    {
        double at = years[change.LastBefore] + 0.5;
        double[] x = [years[0], at, at, years[^1]];
        double[] y = [change.MeanBefore, change.MeanBefore, change.MeanAfter, change.MeanAfter];
        return new Line("mean before and after the change point", x, y) { Colour = 1, Dashed = true };
    }

    private static string ShortMonthName(double month) =>
        month is >= 1 and <= 12 ? StatisticNames.OfSeason(TimeStep.Month, (int)month - 1)[..3] : "";

    private string WithUnit(string title)
    {
        if (site.Column.Unit is not { } unit)
            return title;
        return $"{title} ({(review.Record.AddsUp(site.Column) ? unit.Volume : unit)})";
    }

    private Chart? AnnualFlows()
    {
        if (!site.AnnualFlows.Any(double.IsFinite))
            return null;

        double[] years = [.. site.AnnualFlows.Select((_, t) => (double)review.Profile.Years[t].Year)];
        List<Layer> layers = [new Line("record", years, site.AnnualFlows)];
        if (site.Change is { Probability: < FitTestSentences.Significance } change)
            layers.Add(LevelsAround(change, years));

        return new Chart("The record, year by year", "year", WithUnit("flow"), layers)
        {
            XLabel = year => $"{year:0}",
            FromZero = true,
        };
    }

    private Chart? BySeason(StatisticKind kind)
    {
        List<double> seasons = [];
        List<StatisticComparison> comparisons = [];
        foreach (var comparison in review.ComparisonsAt(siteIndex))
        {
            if (comparison.Statistic.Kind == kind && comparison.Statistic.Season is { } season)
            {
                seasons.Add(season + 1);
                comparisons.Add(comparison);
            }
        }

        if (comparisons.Count == 0)
            return null;

        double[] x = [.. seasons];
        double[] Each(Func<StatisticComparison, double> value) => [.. comparisons.Select(value)];
        Layer[] layers =
        [
            new Band("95% of traces", x, Each(season => season.Low), Each(season => season.High)),
            new Line("model", x, Each(season => season.Pooled)),
            new Dots("record", x, Each(season => season.Record)) { Colour = 1 },
        ];

        var step = review.Profile.Seasons.Step;
        string name = StatisticNames.Of(kind);
        string yTitle = FitTables.IsInFlowUnits(kind) ? WithUnit(name) : name;
        return new Chart($"Each {step.Name()}'s {name}", step.Name(), yTitle, layers)
        {
            Height = ShortHeight,
            XLabel = step == TimeStep.Month ? ShortMonthName : null,
        };
    }

    private Chart? ResidualAutocorrelations()
    {
        if (site.Portmanteau is not { } test)
            return null;

        double[] lags = [.. test.Autocorrelations.Select((_, i) => i + 1.0)];
        double[] ends = [0.5, lags.Length + 0.5];
        double[] low = [-test.Bound, -test.Bound];
        double[] high = [test.Bound, test.Bound];
        Layer[] layers =
        [
            new Band("95% of white noise", ends, low, high) { Colour = Layer.Grey },
            new Bars("residuals", lags, test.Autocorrelations),
        ];
        return new Chart("What the model leaves unexplained", "lag", "autocorrelation", layers)
        {
            Height = ShortHeight,
        };
    }
}
