using WaterSim.Core.Input;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Reports.Pages;

namespace WaterSim.Inflows.Fits;

/// <summary>A fitted flow model and its faults, in full for a page and in brief for the terminal.</summary>
internal static class FitPage
{
    private const int MaxSitesBriefed = 5,
        MaxSitesDrawn = 20;
    private const double Tail = 0.025;

    public static Page Of(Fit fit, string recordName)
    {
        var review = fit.Review;
        List<Block> blocks = [];
        if (fit.Model.Warnings.Count > 0)
            blocks.Add(new Warnings(fit.Model.Warnings));
        blocks.AddRange(fit.Model.Notes.Concat(review.Record.Notes).Select(note => new Paragraph(note)));
        foreach (var (s, site) in review.Sites.Index())
        {
            Block[] own = [.. Tables(fit, s), .. s < MaxSitesDrawn ? new FitCharts(review, s).All() : []];
            blocks.AddRange(s == 0 ? [new Heading(site.Column.Name), .. own] : [new Details(site.Column.Name, own)]);
        }

        return new Page($"Flow model of {recordName}", Lead(fit), blocks);
    }

    public static IEnumerable<Block> Brief(Fit fit)
    {
        var sites = fit.Review.Sites;
        List<Block> blocks = [.. fit.Model.Notes.Prepend(Lead(fit)).Select(note => new Paragraph(note))];
        for (int s = 0; s < Math.Min(sites.Count, MaxSitesBriefed); s++)
            blocks.AddRange([
                .. sites.Count > 1 ? [new Heading($"Site \"{sites[s].Column.Name}\"")] : (Block[])[],
                .. Tables(fit, s),
            ]);
        if (sites.Count > MaxSitesBriefed)
            blocks.Add(
                new Bullets([
                    $"--report and --json also show the other {Figures.Count(sites.Count - MaxSitesBriefed, "site")}.",
                ])
            );
        return blocks;
    }

    private static string Lead(Fit fit) =>
        $"Fitted {fit.Model.Title} to {Figures.Count(fit.Review.Record.Length, fit.Model.Step.Name())}, {fit.Review.Record.Period}.";

    private static IEnumerable<Block> Tables(Fit fit, int site)
    {
        var review = fit.Review;
        if (Estimates(fit.Model, site) is { Count: > 0 } estimates)
            yield return new Table(
                "Estimates",
                ["", "estimate", "standard error"],
                [.. estimates.Select(row => new[] { row.Name, Figures.Number(row.Value), Shown(row.Error) })]
            );

        var comparisons = review.Comparisons.Where(c => c.Statistic.Site == site).ToLookup(c => c.Statistic.Season);
        if (comparisons[null].Any())
        {
            yield return new Table(
                $"The record among {review.Traces:N0} synthetic traces of its length",
                ["", "record", "model", "95% of traces", "traces below", ""],
                [
                    .. comparisons[null]
                        .Select(c =>
                            new[]
                            {
                                AdequacyWarnings.Name(review, c.Statistic),
                                Shown(c.Record),
                                Shown(c.Pooled),
                                $"{Shown(c.Low)} to {Shown(c.High)}",
                                $"{c.Rank * 100:0.#}%",
                                c.Rank is < Tail or > 1 - Tail ? "outside" : "",
                            }
                        ),
                ]
            );
        }

        if (comparisons.Any(season => season.Key is not null))
            yield return Seasons(review, [.. comparisons.Where(season => season.Key is not null)]);
        yield return new Bullets([.. Tests(review, site)]);
    }

    private static Table Seasons(AdequacyReview review, IGrouping<int?, StatisticComparison>[] seasons)
    {
        bool runsDry = seasons
            .SelectMany(season => season)
            .Any(c => c.Statistic.Measure == StatisticKind.DryShare && c.Record + c.Pooled > 0);
        StatisticKind[] measures =
        [
            StatisticKind.Mean,
            StatisticKind.Sd,
            StatisticKind.Skew,
            StatisticKind.LagOne,
            .. runsDry ? [StatisticKind.DryShare] : (StatisticKind[])[],
        ];
        string Cell(StatisticComparison? c) =>
            c is null ? ""
            : c.Statistic.Measure <= StatisticKind.Sd ? $"{Shown(c.Record)} / {Shown(c.Pooled)}"
            : $"{c.Record:0.00} / {c.Pooled:0.00}";
        return new Table(
            "By season: record / model",
            ["", .. measures.Select(AdequacyWarnings.Name)],
            [
                .. seasons
                    .OrderBy(season => season.Key)
                    .Select(season =>
                        (string[])
                            [
                                AdequacyWarnings.SeasonName(review.Profile.Seasons.Step, season.Key!.Value),
                                .. measures.Select(measure =>
                                    Cell(season.FirstOrDefault(c => c.Statistic.Measure == measure))
                                ),
                            ]
                    ),
            ]
        );
    }

    private static IEnumerable<string> Tests(AdequacyReview review, int index)
    {
        static string P(double probability) => probability < 0.001 ? "p < 0.001" : $"p = {probability:0.###}";
        var site = review.Sites[index];
        if (site.Residuals is { } test)
        {
            yield return $"Residuals: {(test.Probability < 0.05 ? "autocorrelated" : "no sign of autocorrelation")} over {test.Autocorrelations.Length} lags "
                + $"(Ljung-Box {test.Statistic:0.#} on {test.DegreesOfFreedom} degrees of freedom, {P(test.Probability)}).";
        }

        if (site.Trend is { } trend)
            yield return $"Trend: {(trend.Probability < 0.05 ? $"{Figures.Number(trend.Slope)} a year" : "none clear")} (Mann-Kendall, {P(trend.Probability)}).";
        if (site.Change is { } change)
        {
            string found =
                $"after {review.Profile.Years[change.Last].Year}, from a mean of {Figures.Number(change.MeanBefore)} to {Figures.Number(change.MeanAfter)}";
            yield return $"Change point: {(change.Probability < 0.05 ? found : "none clear")} (Pettitt, {P(change.Probability)}).";
            if (
                Math.Min(change.Probability, site.Trend!.Probability) < 0.05
                && review.Find(StatisticKind.ChangePoint, index) is { } chance
            )
                yield return $"Both tests take the years as independent. Of the model's traces, which have no change, {(1 - chance.Rank) * 100:0.#}% show one as clear.";
        }
    }

    private static List<(string Name, double Value, double? Error)> Estimates(FlowModel model, int site)
    {
        if (model is FractionalModel fractional && fractional.Processes[site] is var noise)
            return
            [
                ("mean", noise.Marginal.Mean, null),
                ("sd", noise.Sd, null),
                ("hurst", noise.Hurst, noise.HurstError),
            ];
        if (model is not ArmaModel arma)
            return [];

        var process = arma.Processes[site];
        var (order, estimate) = (process.Terms.Order, process.Estimate);
        static IEnumerable<string> Lags(string name, int count) =>
            Enumerable.Range(1, count).Select(lag => $"{name}{lag}");
        string[] names =
        [
            .. Lags("ar", order.P),
            .. Lags("ma", order.Q),
            .. Lags("seasonal ar", order.SeasonalP),
            .. Lags("seasonal ma", order.SeasonalQ),
        ];
        return
        [
            (
                "mean",
                process.Marginal.Mean,
                estimate is null || order.IsIntegrated ? null : process.MeanError(estimate.Observations)
            ),
            .. names.Select(
                (name, i) =>
                    (
                        name,
                        process.Terms.Values[i],
                        estimate?.Covariance is { } covariance ? Math.Sqrt(covariance[i][i]) : (double?)null
                    )
            ),
            (
                "noise sd",
                process.NoiseSd,
                estimate is null ? null : process.NoiseSd / Math.Sqrt(2.0 * estimate.Observations)
            ),
        ];
    }

    private static string Shown(double? value) =>
        value is not { } number ? "" : Figures.Number(Math.Abs(number) < 1 ? double.Parse($"{number:G3}") : number);
}
