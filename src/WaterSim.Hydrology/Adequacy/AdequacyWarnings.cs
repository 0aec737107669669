using System.Globalization;
using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>
/// Puts a review into words. A warning needs a fault that is both unlikely by chance and large enough to matter.
/// </summary>
internal static class AdequacyWarnings
{
    private const double Unlikely = 0.01,
        NotableAutocorrelation = 0.15,
        NotableShare = 0.001;
    private const double MeanTolerance = 0.1,
        SpreadTolerance = 0.25,
        CorrelationTolerance = 0.15,
        DryTolerance = 0.05;
    private const int ShortRecord = 25,
        MaxSitesNamed = 5,
        MaxFaultsNamed = 4;

    public static IReadOnlyList<string> Warnings(AdequacyReview review)
    {
        List<string> warnings = [];
        double years =
            review.Sites.Min(site => SeriesStatistics.Count(site.Column.Values)) / review.Record.Step.PerYear();
        if (years < ShortRecord)
            warnings.Add($"The flow model rests on only {years:0} years of record, so its droughts are uncertain.");
        if (!review.Model.IsStationary)
            warnings.Add("The flow model is integrated: its flows wander without limit, which few rivers do.");
        if (
            review.Model.Marginals.Any(marginal => marginal is QuantileMarginal)
            && review.Sites.Sum(site => site.Column.Values.Count(flow => flow < 0)) is > 0 and var negatives
        )
            warnings.Add(
                $"The record has {Figures.Count(negatives, "negative flow")}, which the flow model takes as 0. The arma model would keep them."
            );

        string[] poor = [.. review.Sites.Select((_, s) => PoorFit(review, s)).OfType<string>()];
        warnings.AddRange(poor.Take(MaxSitesNamed));
        if (poor.Length > MaxSitesNamed)
            warnings.Add(
                $"The flow model also fits {Figures.Count(poor.Length - MaxSitesNamed, "other site")} poorly."
            );
        if (review.Negative > NotableShare)
            warnings.Add($"The flow model makes {Figures.Percent(review.Negative)} of its flows negative.");
        if (review.OutOfRange > 0)
            warnings.Add(OutOfRange(review.OutOfRange));
        return warnings;
    }

    /// <summary>
    /// For a model with no record to be reviewed against: a warning if a sample of its values leaves the range of a
    /// Box-Cox transform.
    /// </summary>
    public static string? OutOfRange(FlowModel model, TraceOptions options)
    {
        const int Traces = 100,
            Steps = 1000;
        if (!model.Marginals.Any(marginal => marginal is TransformedMarginal { Transform.Kind: TransformKind.BoxCox }))
            return null;

        var trace = model.Source(options).CreateTrace();
        double[] flows = new double[Steps * model.Sites.Count];
        long count = 0;
        for (int i = 0; i < Traces; i++)
        {
            trace.Start([], new RandomStreams(Seeds.Derive(0, "review"), 0, i));
            trace.Fill(flows, Steps, Steps);
            count += trace.OutOfRange;
        }

        return count > 0 ? OutOfRange((double)count / flows.Length / Traces) : null;
    }

    public static string Name(StatisticKind measure) =>
        measure switch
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
            _ => "cross-correlation",
        };

    public static string Name(AdequacyReview review, FlowStatistic statistic) =>
        statistic switch
        {
            { Other: { } other } => $"correlation with {review.Sites[other].Column.Name}",
            { Season: { } season } => $"{SeasonName(review.Profile.Seasons.Step, season)} {Name(statistic.Measure)}",
            { Measure: <= StatisticKind.LagTwo } => $"annual {Name(statistic.Measure)}",
            _ => Name(statistic.Measure),
        };

    public static string SeasonName(TimeStep step, int season) =>
        step == TimeStep.Month ? CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[season] : $"week {season + 1}";

    /// <summary>Whether the model misses this statistic badly.</summary>
    private static bool IsFault(StatisticComparison c, int traces)
    {
        bool inTail = c.Rank is < Unlikely / 2 or > 1 - (Unlikely / 2);
        double gap = Math.Abs(c.Pooled - c.Record),
            size = Math.Abs(c.Record);

        // The traces' range is about four standard deviations, so this is four standard errors of their mean.
        double noise = (c.High - c.Low) / Math.Sqrt(traces);
        return c.Statistic switch
        {
            { Measure: StatisticKind.Mean } => gap > Math.Max(noise, MeanTolerance * size),
            { Measure: StatisticKind.Sd } => gap > Math.Max(noise, SpreadTolerance * size) && c.High > c.Low,
            { Measure: StatisticKind.DryShare } => gap > DryTolerance,
            { Measure: StatisticKind.LagOne or StatisticKind.LagTwo or StatisticKind.CrossCorrelation } => inTail
                && gap > CorrelationTolerance,

            // K repeats the rescaled range. A season's skew turns on one flood, and among so many some are always in a
            // tail.
            { Measure: StatisticKind.HurstK } or { Season: not null } => false,
            _ => inTail && c.High > c.Low,
        };
    }

    private static string OutOfRange(double share) =>
        $"{Figures.Number(100 * share)}% of the flow model's values are outside the range of its Box-Cox transform, and are put at its end.";

    private static string Fault(AdequacyReview review, StatisticComparison c) =>
        c.Statistic.Measure switch
        {
            StatisticKind.Trend => $"traces lack the record's {(c.Record < 0 ? "falling" : "rising")} trend",
            StatisticKind.ChangePoint when c.Rank > 0.5 && review.Sites[c.Statistic.Site].Change is { } change =>
                $"traces lack the record's change of level after {review.Profile.Years[change.Last].Year}",
            _ =>
                $"{Name(review, c.Statistic)} is {Figures.Number(c.Pooled)} against the record's {Figures.Number(c.Record)}",
        };

    private static string? PoorFit(AdequacyReview review, int site)
    {
        List<string> faults =
        [
            .. review
                .Comparisons.Where(c => c.Statistic.Site == site && IsFault(c, review.Traces))
                .Select(c => Fault(review, c)),
        ];
        if (
            review.Sites[site].Residuals is { Probability: < Unlikely } test
            && test.Autocorrelations.Any(r => Math.Abs(r) > NotableAutocorrelation)
        )
            faults.Insert(0, "residuals are autocorrelated");
        string more = faults.Count > MaxFaultsNamed ? $"; and {faults.Count - MaxFaultsNamed} more" : "";
        return faults.Count == 0
            ? null
            : $"The flow model fits \"{review.Sites[site].Column.Name}\" poorly: its {string.Join("; its ", faults.Take(MaxFaultsNamed))}{more}.";
    }
}
