using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>
/// Finds what a model fails to reproduce at a site. A fault is both unlikely by chance and large enough to matter.
/// </summary>
internal static class FitFaults
{
    private const double Significance = 0.01;
    private const double MaxResidualAutocorrelation = 0.15;

    // As shares of the record's own.
    private const double MeanTolerance = 0.1;
    private const double SdTolerance = 0.25;

    // As plain differences.
    private const double CorrelationTolerance = 0.15;
    private const double DryShareTolerance = 0.05;

    /// <summary>Each fault as a clause that follows "its".</summary>
    public static List<string> At(AdequacyReview review, int site)
    {
        List<string> faults = [];
        if (review.Sites[site].Portmanteau is { } test && ShowsAutocorrelation(test))
            faults.Add("residuals are autocorrelated");

        foreach (var comparison in review.ComparisonsAt(site))
        {
            if (IsFault(comparison, review.Traces))
                faults.Add(Describe(comparison, review));
        }

        return faults;
    }

    private static bool ShowsAutocorrelation(PortmanteauTest test) =>
        test.Probability < Significance && test.Autocorrelations.Any(r => Math.Abs(r) > MaxResidualAutocorrelation);

    private static bool IsFault(StatisticComparison comparison, int traces)
    {
        bool isInTail = comparison.Rank is < Significance / 2 or > 1 - (Significance / 2);
        bool tracesDiffer = comparison.High > comparison.Low;
        double error = Math.Abs(comparison.Pooled - comparison.Record);
        double size = Math.Abs(comparison.Record);

        // The traces' range is about four standard deviations, so this is four standard errors of their mean.
        double noise = (comparison.High - comparison.Low) / Math.Sqrt(traces);
        switch (comparison.Statistic.Kind)
        {
            case StatisticKind.Mean:
                return error > Math.Max(noise, MeanTolerance * size);
            case StatisticKind.Sd:
                return error > Math.Max(noise, SdTolerance * size) && tracesDiffer;
            case StatisticKind.DryShare:
                return error > DryShareTolerance;
            case StatisticKind.LagOne or StatisticKind.LagTwo or StatisticKind.CrossCorrelation:
                return isInTail && error > CorrelationTolerance;
            case StatisticKind.HurstK:
                // It repeats the rescaled range.
                return false;
            case StatisticKind.Skew when comparison.Statistic.Season is not null:
                // A season's skew turns on one flood, and among so many seasons some are always in a tail.
                return false;
            default:
                // The other statistics have no tolerance of their own.
                return isInTail && tracesDiffer;
        }
    }

    private static string Describe(StatisticComparison comparison, AdequacyReview review)
    {
        var statistic = comparison.Statistic;
        if (statistic.Kind == StatisticKind.Trend)
            return $"traces lack the record's {(comparison.Record < 0 ? "falling" : "rising")} trend";

        bool recordChangesMore = statistic.Kind == StatisticKind.ChangePoint && comparison.Rank > 0.5;
        if (recordChangesMore && review.Sites[statistic.Site].Change is { } change)
            return $"traces lack the record's change of level after {review.YearBefore(change)}";

        string name = StatisticNames.Of(statistic, review);
        string modelled = Figures.Number(comparison.Pooled);
        return $"{name} is {modelled} against the record's {Figures.Number(comparison.Record)}";
    }
}
