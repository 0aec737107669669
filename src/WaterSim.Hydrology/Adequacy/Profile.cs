using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

internal enum Measure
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
internal sealed record Statistic(Measure Measure, int Site, int? Season = null, int? Other = null);

/// <summary>
/// Takes the same statistics from a record and from traces with its dates. A daily record's seasons are its months.
/// </summary>
internal sealed class Profile
{
    /// <summary>Storage is sized to supply this share of the record's mean flow.</summary>
    public const double Draft = 0.8;

    // With more sites than this, only neighbours in the record are paired.
    private const int MostSitesPaired = 12;

    private static readonly Measure[] Seasonal =
    [
        Measure.Mean,
        Measure.Sd,
        Measure.Skew,
        Measure.LagOne,
        Measure.DryShare,
    ];

    private static readonly Measure[] Annual =
    [
        Measure.Mean,
        Measure.Sd,
        Measure.Skew,
        Measure.LagOne,
        Measure.LagTwo,
        Measure.Driest,
        Measure.RescaledRange,
        Measure.HurstK,
        Measure.LongestDrought,
        Measure.Storage,
        Measure.Trend,
        Measure.ChangePoint,
    ];

    private readonly FlowRecord record;
    private readonly Aggregation? toMonths,
        toYears;
    private readonly int[][] steps;
    private readonly double[] means,
        annualMeans;

    public Profile(FlowRecord record)
    {
        this.record = record;
        toMonths = record.Step == TimeStep.Day ? new Aggregation(record.Calendar, record.Length, TimeStep.Month) : null;
        toYears = record.Step == TimeStep.Year ? null : new Aggregation(record.Calendar, record.Length, TimeStep.Year);
        (Seasons, Years) = (toMonths?.Calendar ?? record.Calendar, toYears?.Calendar ?? record.Calendar);
        steps = Series.StepsBySeason(Seasons, toMonths?.Length ?? record.Length);
        means = [.. record.Columns.Select(column => Series.Mean(column.Values))];
        annualMeans = [.. record.Columns.Select((column, s) => Series.Mean(ByYear(s, column.Values)))];

        var statistics = new List<Statistic>();
        for (int s = 0; s < means.Length; s++)
        {
            foreach (var measure in Annual)
                statistics.Add(new Statistic(measure, s));
            for (int i = 0; steps.Length > 1 && i < Seasonal.Length * steps.Length; i++)
                statistics.Add(new Statistic(Seasonal[i / steps.Length], s, i % steps.Length));
            for (int other = means.Length > MostSitesPaired ? Math.Max(0, s - 1) : 0; other < s; other++)
                statistics.Add(new Statistic(Measure.CrossCorrelation, s, Other: other));
        }

        Statistics = statistics;
    }

    public StepCalendar Seasons { get; }

    public StepCalendar Years { get; }

    public IReadOnlyList<Statistic> Statistics { get; }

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
                other is { } second ? Series.Correlation(standardised[s], standardised[second])
                : season is { } m ? OfSeason(measure, seasons[s], steps[m])
                : OfYears(measure, s, years[s], flows[s]);
        }

        return values;
    }

    private static double OfSeason(Measure measure, double[] flows, int[] steps) =>
        measure == Measure.LagOne
            ? Series.Correlation(Series.At(flows, steps), Series.At(flows, steps, 1))
            : OfValues(measure, Series.At(flows, steps));

    private static double OfValues(Measure measure, double[] values) =>
        measure switch
        {
            Measure.Mean => Series.Mean(values),
            Measure.Sd => Series.Sd(values),
            Measure.Skew => Series.Skew(values),
            _ => Series.DryShare(values),
        };

    private double OfYears(Measure measure, int site, double[] years, double[] flows) =>
        measure switch
        {
            _ when Series.Count(years) < 3 => double.NaN,
            Measure.LagOne => Series.Autocorrelation(years, 1),
            Measure.LagTwo => Series.Autocorrelation(years, 2),
            Measure.Driest => Series.Valid(years).Min(),
            Measure.RescaledRange => Persistence.RescaledRange(years),
            Measure.HurstK => Persistence.HurstK(years),
            Measure.LongestDrought => Persistence.LongestDrought(years, annualMeans[site]),
            Measure.Storage => Persistence.SequentPeak(flows, Draft * means[site])
                / (means[site] * record.Step.PerYear()),
            Measure.Trend => Homogeneity.KendallTau(years),
            Measure.ChangePoint => Homogeneity.ChangeIn(years).Statistic,
            _ => OfValues(measure, years),
        };

    private double[] Standardise(double[] flows)
    {
        double[] scores = new double[flows.Length];
        foreach (int[] season in steps)
        {
            double[] values = Series.At(flows, season);
            double mean = Series.Mean(values),
                sd = Series.Sd(values);
            foreach (int t in season)
                scores[t] = sd > 0 ? (flows[t] - mean) / sd : double.NaN;
        }

        return scores;
    }
}
