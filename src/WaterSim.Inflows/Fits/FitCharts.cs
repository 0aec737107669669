using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Calendars;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;

namespace WaterSim.Inflows.Fits;

/// <summary>The charts of one site's fit.</summary>
internal sealed class FitCharts(AdequacyReview review, int index)
{
    private const int Low = 240;

    private readonly SiteReview site = review.Sites[index];

    public IEnumerable<Block> All()
    {
        Chart?[] charts =
        [
            Years(),
            .. (
                (StatisticKind[])[StatisticKind.Mean, StatisticKind.Sd, StatisticKind.Skew, StatisticKind.LagOne]
            ).Select(Seasons),
            Residuals(),
        ];
        return charts.OfType<Chart>().Select(chart => chart.ToFigure());
    }

    private string InUnit(string title) =>
        site.Column.Unit is { } unit ? $"{title} ({(review.Record.Adds(site.Column) ? unit.Volume : unit)})" : title;

    private Chart? Years()
    {
        if (!site.Years.Any(double.IsFinite))
            return null;

        double[] years = [.. site.Years.Select((_, t) => (double)review.Profile.Years[t].Year)];
        List<Layer> layers = [new Line("record", years, site.Years)];
        if (site.Change is { Probability: < 0.05 } change)
        {
            double at = years[change.Last] + 0.5;
            double[] levels = [change.MeanBefore, change.MeanBefore, change.MeanAfter, change.MeanAfter];
            layers.Add(
                new Line("mean before and after the change point", [years[0], at, at, years[^1]], levels)
                {
                    Colour = 1,
                    Dashed = true,
                }
            );
        }

        return new Chart("The record, year by year", "year", InUnit("flow"), layers)
        {
            XLabel = year => $"{year:0}",
            FromZero = true,
        };
    }

    private Chart? Seasons(StatisticKind measure)
    {
        StatisticComparison[] found =
        [
            .. review.Comparisons.Where(c =>
                c.Statistic is { Season: not null } s && s.Site == index && s.Measure == measure
            ),
        ];
        if (found.Length == 0)
            return null;

        var step = review.Profile.Seasons.Step;
        double[] x = [.. found.Select(c => c.Statistic.Season!.Value + 1.0)];
        Layer[] layers =
        [
            new Band("95% of traces", x, [.. found.Select(c => c.Low)], [.. found.Select(c => c.High)]),
            new Line("model", x, [.. found.Select(c => c.Pooled)]),
            new Dots("record", x, [.. found.Select(c => c.Record)]) { Colour = 1 },
        ];
        string name = AdequacyWarnings.Name(measure);
        return new Chart(
            $"Each {step.Name()}'s {name}",
            step.Name(),
            measure <= StatisticKind.Sd ? InUnit(name) : name,
            layers
        )
        {
            Height = Low,
            XLabel =
                step == TimeStep.Month
                    ? month => month is >= 1 and <= 12 ? AdequacyWarnings.SeasonName(step, (int)month - 1)[..3] : ""
                    : null,
        };
    }

    private Chart? Residuals()
    {
        if (site.Residuals is not { } test)
            return null;

        double[] lags = [.. test.Autocorrelations.Select((_, i) => i + 1.0)],
            ends = [0.5, lags.Length + 0.5];
        Layer[] layers =
        [
            new Band("95% of white noise", ends, [-test.Bound, -test.Bound], [test.Bound, test.Bound])
            {
                Colour = Layer.Grey,
            },
            new Bars("residuals", lags, test.Autocorrelations),
        ];
        return new Chart("What the model leaves unexplained", "lag", "autocorrelation", layers) { Height = Low };
    }
}
