using System.Globalization;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Puts a review into words. A warning needs a fault that is both unlikely by chance and large enough to matter.</summary>
internal static class Verdict
{
    private const double Unlikely = 0.01, NotableAutocorrelation = 0.15, NotableShare = 0.001;
    private const double MeanTolerance = 0.1, SpreadTolerance = 0.25, CorrelationTolerance = 0.15, DryTolerance = 0.05;
    private const int ShortRecord = 25, MostSitesNamed = 5, MostFaultsNamed = 4;

    public static IReadOnlyList<string> Warnings(Review review)
    {
        List<string> warnings = [];
        double years = review.Sites.Min(site => Series.Count(site.Column.Values)) / review.Record.Step.PerYear();
        if (years < ShortRecord)
            warnings.Add($"The flow model rests on only {years:0} years of record, so its droughts are uncertain.");
        if (!review.Model.IsStationary)
            warnings.Add("The flow model is integrated: its flows wander without limit, which few rivers do.");

        string[] poor = [.. review.Sites.Select((_, s) => PoorFit(review, s)).OfType<string>()];
        warnings.AddRange(poor.Take(MostSitesNamed));
        if (poor.Length > MostSitesNamed)
            warnings.Add($"The flow model also fits {Figures.Count(poor.Length - MostSitesNamed, "other site")} poorly.");
        if (review.Negative > NotableShare)
            warnings.Add($"The flow model makes {Figures.Percent(review.Negative)} of its flows negative.");
        if (review.OutOfRange > 0)
            warnings.Add($"{Figures.Number(100 * review.OutOfRange)}% of the flow model's values are outside the range of its Box-Cox transform.");
        return warnings;
    }

    public static string Name(Measure measure) => measure switch
    {
        Measure.Mean => "mean",
        Measure.Sd => "standard deviation",
        Measure.Skew => "skewness",
        Measure.LagOne => "lag-one correlation",
        Measure.DryShare => "share dry",
        Measure.LagTwo => "lag-two correlation",
        Measure.Driest => "driest year",
        Measure.RescaledRange => "rescaled adjusted range",
        Measure.HurstK => "Hurst's K",
        Measure.LongestDrought => "longest run of years below the mean",
        Measure.Storage => $"sequent-peak storage for {Profile.Draft * 100}% of the mean (years)",
        Measure.Trend => "trend (Kendall's tau)",
        Measure.ChangePoint => "change point (Pettitt's K)",
        _ => "cross-correlation",
    };

    public static string Name(Review review, Statistic statistic) => statistic switch
    {
        { Other: { } other } => $"correlation with {review.Sites[other].Column.Name}",
        { Season: { } season } => $"{SeasonName(review.Profile.Seasons.Step, season)} {Name(statistic.Measure)}",
        { Measure: <= Measure.LagTwo } => $"annual {Name(statistic.Measure)}",
        _ => Name(statistic.Measure),
    };

    public static string SeasonName(TimeStep step, int season) =>
        step == TimeStep.Month ? CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[season] : $"week {season + 1}";

    /// <summary>Whether the model misses this statistic badly.</summary>
    public static bool IsFault(Comparison c)
    {
        bool inTail = c.Rank is < Unlikely / 2 or > 1 - (Unlikely / 2);
        double gap = Math.Abs(c.Pooled - c.Record), size = Math.Abs(c.Record);
        return c.Statistic switch
        {
            { Measure: Measure.Mean } => gap > MeanTolerance * size,
            { Measure: Measure.Sd } => gap > SpreadTolerance * size && c.High > c.Low,
            { Measure: Measure.DryShare } => gap > DryTolerance,
            { Measure: Measure.LagOne or Measure.LagTwo or Measure.CrossCorrelation } => inTail && gap > CorrelationTolerance,

            // K repeats the rescaled range. A season's skew turns on one flood, and among so many some are always in a tail.
            { Measure: Measure.HurstK } or { Season: not null } => false,
            _ => inTail && c.High > c.Low,
        };
    }

    private static string? PoorFit(Review review, int site)
    {
        List<string> faults = [.. review.Comparisons.Where(c => c.Statistic.Site == site && IsFault(c))
            .Select(c => $"{Name(review, c.Statistic)} is {Figures.Number(c.Pooled)} against the record's {Figures.Number(c.Record)}")];
        if (review.Sites[site].Residuals is { Probability: < Unlikely } test && test.Autocorrelations.Any(r => Math.Abs(r) > NotableAutocorrelation))
            faults.Insert(0, $"residuals are autocorrelated (portmanteau p = {Figures.Number(test.Probability)})");
        string more = faults.Count > MostFaultsNamed ? $"; and {faults.Count - MostFaultsNamed} more" : "";
        return faults.Count == 0
            ? null
            : $"The flow model fits \"{review.Sites[site].Column.Name}\" poorly: its {string.Join("; its ", faults.Take(MostFaultsNamed))}{more}.";
    }
}
