using WaterSim.Core.Input;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Calendars;
using WaterSim.Reports.Pages;

namespace WaterSim.Inflows.Fits;

/// <summary>The tables of one site's fit: its estimates, and the record's statistics beside the model's.</summary>
internal static class FitTables
{
    // The share of traces on each side of the 95% that are shown.
    private const double Tail = 0.025;

    public static IEnumerable<Table> Of(ReviewedFit fit, int site)
    {
        var estimates = ParameterEstimate.AllAt(fit.Model, site);
        if (estimates.Count > 0)
            yield return Estimates(estimates);

        var comparisons = fit.Review.ComparisonsAt(site).ToList();
        var annual = comparisons.FindAll(comparison => comparison.Statistic.Season is null);
        if (annual.Count > 0)
            yield return Annual(annual, fit.Review);

        var seasonal = comparisons.FindAll(comparison => comparison.Statistic.Season is not null);
        if (seasonal.Count > 0)
            yield return Seasonal(seasonal, fit.Review.Profile.Seasons.Step);
    }

    public static bool IsInFlowUnits(StatisticKind kind) => kind is StatisticKind.Mean or StatisticKind.Sd;

    private static Table Estimates(List<ParameterEstimate> estimates)
    {
        static string[] Row(ParameterEstimate estimate) =>
            [estimate.Name, Figures.Number(estimate.Value), estimate.StandardError is { } error ? Rounded(error) : ""];

        return new Table("Estimates", ["", "estimate", "standard error"], [.. estimates.Select(Row)]);
    }

    private static Table Annual(List<StatisticComparison> comparisons, AdequacyReview review)
    {
        string[] Row(StatisticComparison comparison) =>
            [
                StatisticNames.Of(comparison.Statistic, review),
                Rounded(comparison.Record),
                Rounded(comparison.Pooled),
                $"{Rounded(comparison.Low)} to {Rounded(comparison.High)}",
                $"{comparison.Rank * 100:0.#}%",
                comparison.Rank is < Tail or > 1 - Tail ? "outside" : "",
            ];

        return new Table(
            $"The record among {review.Traces:N0} synthetic traces of its length",
            ["", "record", "model", "95% of traces", "traces below", ""],
            [.. comparisons.Select(Row)]
        );
    }

    private static Table Seasonal(List<StatisticComparison> comparisons, TimeStep step)
    {
        List<StatisticKind> kinds = [StatisticKind.Mean, StatisticKind.Sd, StatisticKind.Skew, StatisticKind.LagOne];
        if (comparisons.Exists(ShowsDrySteps))
            kinds.Add(StatisticKind.DryShare);

        List<string[]> rows = [];
        for (int season = 0; season < step.Seasons(); season++)
        {
            var ofSeason = comparisons.FindAll(comparison => comparison.Statistic.Season == season);
            if (ofSeason.Count == 0)
                continue;

            var cells = kinds.Select(kind => RecordAndModel(ofSeason, kind));
            rows.Add([StatisticNames.OfSeason(step, season), .. cells]);
        }

        return new Table("By season: record / model", ["", .. kinds.Select(StatisticNames.Of)], rows);
    }

    private static bool ShowsDrySteps(StatisticComparison comparison) =>
        comparison.Statistic.Kind == StatisticKind.DryShare && comparison.Record + comparison.Pooled > 0;

    private static string RecordAndModel(List<StatisticComparison> ofSeason, StatisticKind kind)
    {
        if (ofSeason.Find(comparison => comparison.Statistic.Kind == kind) is not { } found)
            return "";
        if (IsInFlowUnits(kind))
            return $"{Rounded(found.Record)} / {Rounded(found.Pooled)}";
        return $"{found.Record:0.00} / {found.Pooled:0.00}";
    }

    // A number below 1 keeps three significant figures.
    private static string Rounded(double number) =>
        Figures.Number(Math.Abs(number) < 1 ? double.Parse($"{number:G3}") : number);
}
