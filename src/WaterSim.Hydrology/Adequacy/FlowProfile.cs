using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

internal enum StatisticKind
{
    Mean,
    Sd,
    Skew,
    LagOne,
    DryShare,
    LagTwo,
    Driest,
    RescaledRange,
    HurstK,
    LongestDrought,
    Storage,
    Trend,
    ChangePoint,
    CrossCorrelation,
}

/// <summary>One number that can be taken from a record or a trace.</summary>
/// <param name="Season">Null for a statistic of whole years, or of all steps.</param>
/// <param name="Other">The second site of a cross-correlation.</param>
internal sealed record FlowStatistic(StatisticKind Measure, int Site, int? Season = null, int? Other = null);

/// <summary>
/// Takes the same statistics from a record and from traces with its dates. A daily record's seasons are its months.
/// </summary>
internal sealed class FlowProfile
{
    /// <summary>Storage is sized to supply this share of the record's mean flow.</summary>
    public const double Draft = 0.8;

    // With more sites than this, only neighbours in the record are paired.
    private const int MaxSitesPaired = 12;

    private static readonly StatisticKind[] Seasonal =
    [
        StatisticKind.Mean,
        StatisticKind.Sd,
        StatisticKind.Skew,
        StatisticKind.LagOne,
        StatisticKind.DryShare,
    ];

    private static readonly StatisticKind[] Annual =
    [
        StatisticKind.Mean,
        StatisticKind.Sd,
        StatisticKind.Skew,
        StatisticKind.LagOne,
        StatisticKind.LagTwo,
        StatisticKind.Driest,
        StatisticKind.RescaledRange,
        StatisticKind.HurstK,
        StatisticKind.LongestDrought,
        StatisticKind.Storage,
        StatisticKind.Trend,
        StatisticKind.ChangePoint,
    ];

    private readonly FlowRecord record;
    private readonly Aggregation? toMonths,
        toYears;
    private readonly int[][] steps;
    private readonly double[] means,
        annualMeans;

    public FlowProfile(FlowRecord record)
    {
        this.record = record;
        toMonths = record.Step == TimeStep.Day ? new Aggregation(record.Calendar, record.Length, TimeStep.Month) : null;
        toYears = record.Step == TimeStep.Year ? null : new Aggregation(record.Calendar, record.Length, TimeStep.Year);
        (Seasons, Years) = (toMonths?.Calendar ?? record.Calendar, toYears?.Calendar ?? record.Calendar);
        steps = SeriesStatistics.StepsBySeason(Seasons, toMonths?.Length ?? record.Length);
        means = [.. record.Columns.Select(column => SeriesStatistics.Mean(column.Values))];
        annualMeans = [.. record.Columns.Select((column, s) => SeriesStatistics.Mean(ByYear(s, column.Values)))];

        var statistics = new List<FlowStatistic>();
        for (int s = 0; s < means.Length; s++)
        {
            foreach (var measure in Annual)
                statistics.Add(new FlowStatistic(measure, s));
            for (int i = 0; steps.Length > 1 && i < Seasonal.Length * steps.Length; i++)
                statistics.Add(new FlowStatistic(Seasonal[i / steps.Length], s, i % steps.Length));
            for (int other = means.Length > MaxSitesPaired ? Math.Max(0, s - 1) : 0; other < s; other++)
                statistics.Add(new FlowStatistic(StatisticKind.CrossCorrelation, s, Other: other));
        }

        Statistics = statistics;
    }

    public StepCalendar Seasons { get; }

    public StepCalendar Years { get; }

    public IReadOnlyList<FlowStatistic> Statistics { get; }

    /// <summary>Calendar years' totals of a volume, or means of anything else.</summary>
    public double[] ByYear(int site, double[] flows) =>
        toYears?.Apply(flows, record.Adds(record.Columns[site])) ?? flows;

    /// <summary>The value of each of <see cref="Statistics"/>.</summary>
    public double[] Of(double[][] flows)
    {
        double[][] years = [.. flows.Select((site, s) => ByYear(s, site))];
        double[][] seasons =
        [
            .. flows.Select((site, s) => toMonths?.Apply(site, record.Adds(record.Columns[s])) ?? site),
        ];
        double[][] standardised = flows.Length > 1 ? Array.ConvertAll(seasons, Standardise) : [];
        double[] values = new double[Statistics.Count];
        for (int i = 0; i < values.Length; i++)
        {
            var (measure, s, season, other) = Statistics[i];
            values[i] =
                other is { } second ? SeriesStatistics.Correlation(standardised[s], standardised[second])
                : season is { } m ? OfSeason(measure, seasons[s], steps[m])
                : OfYears(measure, s, years[s], flows[s]);
        }

        return values;
    }

    private static double OfSeason(StatisticKind measure, double[] flows, int[] steps) =>
        measure == StatisticKind.LagOne
            ? SeriesStatistics.Correlation(SeriesStatistics.At(flows, steps), SeriesStatistics.At(flows, steps, 1))
            : OfValues(measure, SeriesStatistics.At(flows, steps));

    private static double OfValues(StatisticKind measure, double[] values) =>
        measure switch
        {
            StatisticKind.Mean => SeriesStatistics.Mean(values),
            StatisticKind.Sd => SeriesStatistics.Sd(values),
            StatisticKind.Skew => SeriesStatistics.Skew(values),
            _ => SeriesStatistics.DryShare(values),
        };

    private double OfYears(StatisticKind measure, int site, double[] years, double[] flows) =>
        measure switch
        {
            _ when SeriesStatistics.Count(years) < 3 => double.NaN,
            StatisticKind.LagOne => SeriesStatistics.Autocorrelation(years, 1),
            StatisticKind.LagTwo => SeriesStatistics.Autocorrelation(years, 2),
            StatisticKind.Driest => SeriesStatistics.Valid(years).Min(),
            StatisticKind.RescaledRange => DroughtStatistics.RescaledRange(years),
            StatisticKind.HurstK => DroughtStatistics.HurstK(years),
            StatisticKind.LongestDrought => DroughtStatistics.LongestDrought(years, annualMeans[site]),
            StatisticKind.Storage => DroughtStatistics.SequentPeak(flows, Draft * means[site])
                / (means[site] * record.Step.PerYear()),
            StatisticKind.Trend => Homogeneity.KendallTau(years),
            StatisticKind.ChangePoint => Homogeneity.ChangeIn(years).Statistic,
            _ => OfValues(measure, years),
        };

    private double[] Standardise(double[] flows)
    {
        double[] scores = new double[flows.Length];
        foreach (int[] season in steps)
        {
            double[] values = SeriesStatistics.At(flows, season);
            double mean = SeriesStatistics.Mean(values),
                sd = SeriesStatistics.Sd(values);
            foreach (int t in season)
                scores[t] = sd > 0 ? (flows[t] - mean) / sd : double.NaN;
        }

        return scores;
    }
}
