using System.Diagnostics;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>
/// Takes the same statistics from a record and from traces with its dates. A daily record's seasons are its months.
/// </summary>
internal sealed class FlowProfile
{
    /// <summary>Storage is sized to supply this share of the record's mean flow.</summary>
    public const double Draft = 0.8;

    // With more sites than this, only neighbours in the record are paired.
    private const int MaxSitesPaired = 12;

    private const int MinYears = 3;

    private static readonly StatisticKind[] SeasonalKinds =
    [
        StatisticKind.Mean,
        StatisticKind.Sd,
        StatisticKind.Skew,
        StatisticKind.LagOne,
        StatisticKind.DryShare,
    ];

    private static readonly StatisticKind[] AnnualKinds =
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

    // Each is null where the record's own steps serve.
    private readonly Aggregation? toMonths;
    private readonly Aggregation? toYears;

    private readonly int[][] stepsBySeason;

    // Of the record, by site.
    private readonly double[] means;
    private readonly double[] annualMeans;

    public FlowProfile(FlowRecord record)
    {
        this.record = record;
        if (record.Step == TimeStep.Day)
            toMonths = new Aggregation(record.Calendar, record.Length, TimeStep.Month);
        if (record.Step != TimeStep.Year)
            toYears = new Aggregation(record.Calendar, record.Length, TimeStep.Year);

        stepsBySeason = SeriesStatistics.StepsBySeason(Seasons, toMonths?.Length ?? record.Length);
        means = [.. record.Columns.Select(column => SeriesStatistics.Mean(column.Values))];
        annualMeans = [.. record.Columns.Select((column, site) => SeriesStatistics.Mean(ByYear(site, column.Values)))];
        Statistics = ListStatistics(record.Columns.Count, stepsBySeason.Length);
    }

    /// <summary>The calendar of the seasonal statistics.</summary>
    public StepCalendar Seasons => toMonths?.Calendar ?? record.Calendar;

    /// <summary>The calendar of <see cref="ByYear"/>.</summary>
    public StepCalendar Years => toYears?.Calendar ?? record.Calendar;

    public IReadOnlyList<FlowStatistic> Statistics { get; }

    /// <summary>Calendar years' totals of a volume or a depth, or means of anything else.</summary>
    public double[] ByYear(int site, double[] flows) => Aggregate(toYears, site, flows);

    /// <summary>The value of each of <see cref="Statistics"/>.</summary>
    /// <param name="flows">By site, with the record's dates.</param>
    public double[] Measure(double[][] flows)
    {
        double[][] annual = [.. flows.Select((series, site) => ByYear(site, series))];
        double[][] seasonal = [.. flows.Select((series, site) => Aggregate(toMonths, site, series))];
        double[][] standardised = flows.Length > 1 ? Array.ConvertAll(seasonal, Standardise) : [];

        double[] values = new double[Statistics.Count];
        for (int i = 0; i < values.Length; i++)
        {
            var statistic = Statistics[i];
            int site = statistic.Site;
            if (statistic.OtherSite is { } other)
                values[i] = SeriesStatistics.Correlation(standardised[site], standardised[other]);
            else if (statistic.Season is { } season)
                values[i] = OfSeason(statistic.Kind, seasonal[site], stepsBySeason[season]);
            else
                values[i] = OfYears(statistic.Kind, site, annual[site], flows[site]);
        }

        return values;
    }

    private static List<FlowStatistic> ListStatistics(int sites, int seasons)
    {
        StatisticKind[] seasonalKinds = seasons > 1 ? SeasonalKinds : [];
        List<FlowStatistic> statistics = [];
        for (int site = 0; site < sites; site++)
        {
            foreach (var kind in AnnualKinds)
                statistics.Add(new FlowStatistic(kind, site));

            foreach (var kind in seasonalKinds)
            {
                for (int season = 0; season < seasons; season++)
                    statistics.Add(new FlowStatistic(kind, site, season));
            }

            int firstPaired = sites > MaxSitesPaired ? Math.Max(0, site - 1) : 0;
            for (int other = firstPaired; other < site; other++)
                statistics.Add(new FlowStatistic(StatisticKind.CrossCorrelation, site, OtherSite: other));
        }

        return statistics;
    }

    private static double OfSeason(StatisticKind kind, double[] flows, int[] steps) =>
        kind switch
        {
            StatisticKind.Mean => SeriesStatistics.Mean(SeriesStatistics.At(flows, steps)),
            StatisticKind.Sd => SeriesStatistics.Sd(SeriesStatistics.At(flows, steps)),
            StatisticKind.Skew => SeriesStatistics.Skew(SeriesStatistics.At(flows, steps)),
            StatisticKind.DryShare => SeriesStatistics.DryShare(SeriesStatistics.At(flows, steps)),
            StatisticKind.LagOne => SeriesStatistics.LaggedCorrelation(flows, steps, lag: 1),
            _ => throw new UnreachableException(),
        };

    private double OfYears(StatisticKind kind, int site, double[] annual, double[] flows)
    {
        if (SeriesStatistics.Count(annual) < MinYears)
            return double.NaN;

        return kind switch
        {
            StatisticKind.Mean => SeriesStatistics.Mean(annual),
            StatisticKind.Sd => SeriesStatistics.Sd(annual),
            StatisticKind.Skew => SeriesStatistics.Skew(annual),
            StatisticKind.LagOne => SeriesStatistics.Autocorrelation(annual, 1),
            StatisticKind.LagTwo => SeriesStatistics.Autocorrelation(annual, 2),
            StatisticKind.Driest => SeriesStatistics.Valid(annual).Min(),
            StatisticKind.RescaledRange => DroughtStatistics.RescaledRange(annual),
            StatisticKind.HurstK => DroughtStatistics.HurstK(annual),
            StatisticKind.LongestDrought => DroughtStatistics.LongestDrought(annual, annualMeans[site]),
            StatisticKind.Storage when !record.Columns[site].Quantity.IsAmount => double.NaN,
            StatisticKind.Storage => StorageInYearsOfFlow(site, flows),
            StatisticKind.Trend => MannKendallTest.KendallTau(annual),
            StatisticKind.ChangePoint => PettittTest.Of(annual).Statistic,
            _ => throw new UnreachableException(),
        };
    }

    private double StorageInYearsOfFlow(int site, double[] flows) =>
        DroughtStatistics.SequentPeak(flows, Draft * means[site]) / (means[site] * record.Step.PerYear());

    private double[] Aggregate(Aggregation? aggregation, int site, double[] flows) =>
        aggregation?.Apply(flows, record.AddsUp(record.Columns[site])) ?? flows;

    // By each season's own mean and standard deviation.
    private double[] Standardise(double[] flows)
    {
        double[] scores = new double[flows.Length];
        foreach (int[] steps in stepsBySeason)
        {
            double[] values = SeriesStatistics.At(flows, steps);
            double mean = SeriesStatistics.Mean(values);
            double sd = SeriesStatistics.Sd(values);
            foreach (int t in steps)
                scores[t] = sd > 0 ? (flows[t] - mean) / sd : double.NaN;
        }

        return scores;
    }
}
