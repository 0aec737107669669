using System.Diagnostics;
using System.Globalization;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>What tables and warnings call the statistics of a review.</summary>
internal static class StatisticNames
{
    public static string Of(StatisticKind kind) =>
        kind switch
        {
            StatisticKind.Mean => "mean",
            StatisticKind.Sd => "standard deviation",
            StatisticKind.Skew => "skewness",
            StatisticKind.LagOne => "lag-one correlation",
            StatisticKind.DryShare => "share dry",
            StatisticKind.LagTwo => "lag-two correlation",
            StatisticKind.Driest => "driest year",
            StatisticKind.RescaledRange => "rescaled adjusted range",
            StatisticKind.HurstK => "Hurst's K",
            StatisticKind.LongestDrought => "longest run of years below the mean",
            StatisticKind.Storage => $"sequent-peak storage for {FlowProfile.Draft * 100}% of the mean (years)",
            StatisticKind.Trend => "trend (Kendall's tau)",
            StatisticKind.ChangePoint => "change point (Pettitt's K)",
            StatisticKind.CrossCorrelation => "cross-correlation",
            _ => throw new UnreachableException(),
        };

    /// <summary>Such as "June mean", "annual skewness" or "driest year".</summary>
    public static string Of(FlowStatistic statistic, AdequacyReview review)
    {
        if (statistic.OtherSite is { } other)
            return $"correlation with {review.Sites[other].Column.Name}";

        string name = Of(statistic.Kind);
        if (statistic.Season is { } season)
            return $"{OfSeason(review.Profile.Seasons.Step, season)} {name}";
        return NeedsPeriod(statistic.Kind) ? $"annual {name}" : name;
    }

    public static string OfSeason(TimeStep step, int season) =>
        step == TimeStep.Month ? CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[season] : $"week {season + 1}";

    // These could be taken of seasons as well as of years.
    private static bool NeedsPeriod(StatisticKind kind) =>
        kind
            is StatisticKind.Mean
                or StatisticKind.Sd
                or StatisticKind.Skew
                or StatisticKind.LagOne
                or StatisticKind.DryShare
                or StatisticKind.LagTwo;
}
