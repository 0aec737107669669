using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Where a record's statistic falls among those of synthetic traces of its length.</summary>
/// <param name="Low">With <paramref name="High"/>, holds 95% of the traces.</param>
/// <param name="Pooled">The traces' mean; for a standard deviation, their root mean square.</param>
/// <param name="Rank">The share of traces below the record, with ties counted half.</param>
internal sealed record StatisticComparison(
    FlowStatistic Statistic,
    double Record,
    double Low,
    double Median,
    double High,
    double Pooled,
    double Rank
);

/// <param name="Years">The record by years, from <see cref="FlowProfile.Years"/>.</param>
/// <param name="Trend">Null, like <paramref name="Change"/>, with too few whole years.</param>
internal sealed record SiteReview(
    RecordColumn Column,
    double[] Years,
    Portmanteau? Residuals,
    Trend? Trend,
    ChangePoint? Change
);

/// <summary>How well a model reproduces the record that it was fitted to.</summary>
internal sealed class AdequacyReview
{
    private const int MaxTraces = 500,
        MinTraces = 20,
        MinYears = 8;

    // Long records get fewer traces, so that a review takes about a second at most.
    private const long MaxValues = 2_000_000;

    /// <param name="traces">By default, as many as are quick.</param>
    public AdequacyReview(FlowModel model, FlowRecord record, int? traces = null)
    {
        (Model, Record, Profile) = (model, record, new FlowProfile(record));
        Sites = [.. record.Columns.Select(ReviewSite)];

        // A wandering model's traces start where the record ends, and are not meant to resemble it.
        long affordable = MaxValues / ((long)record.Length * Sites.Count);
        Traces = model.IsStationary ? traces ?? (int)Math.Clamp(affordable, MinTraces, MaxTraces) : 0;
        Comparisons = Traces > 0 ? Compare() : [];
    }

    public FlowModel Model { get; }

    public FlowRecord Record { get; }

    public FlowProfile Profile { get; }

    public IReadOnlyList<SiteReview> Sites { get; }

    public int Traces { get; }

    public IReadOnlyList<StatisticComparison> Comparisons { get; }

    /// <summary>The share of synthetic flows that were negative.</summary>
    public double Negative { get; private set; }

    /// <summary>The share that were outside the inverse Box-Cox transform's range.</summary>
    public double OutOfRange { get; private set; }

    public StatisticComparison? Find(StatisticKind measure, int site) =>
        Comparisons.FirstOrDefault(c => c.Statistic == new FlowStatistic(measure, site));

    private static StatisticComparison Place(FlowStatistic statistic, double record, double[] traces)
    {
        Array.Sort(traces);
        double Quantile(double share) => traces[(int)Math.Round(share * (traces.Length - 1))];
        double below = 0;
        foreach (double value in traces)
            below +=
                value < record ? 1
                : value == record ? 0.5
                : 0;
        double pooled =
            statistic.Measure == StatisticKind.Sd
                ? Math.Sqrt(Matrices.Dot(traces, traces) / traces.Length)
                : SeriesStatistics.Mean(traces);
        return new StatisticComparison(
            statistic,
            record,
            Quantile(0.025),
            Quantile(0.5),
            Quantile(0.975),
            pooled,
            below / traces.Length
        );
    }

    private SiteReview ReviewSite(RecordColumn column, int site)
    {
        double[] years = Profile.ByYear(site, column.Values);
        bool enough = SeriesStatistics.Count(years) >= MinYears && SeriesStatistics.Sd(years) > 0;
        var residuals = Model.Residuals(site, column.Values, Record.Calendar) is var (values, coefficients)
            ? Portmanteau.Of(values, coefficients)
            : null;
        return new SiteReview(
            column,
            years,
            residuals,
            enough ? Homogeneity.TrendOf(years) : null,
            enough ? Homogeneity.ChangeIn(years) : null
        );
    }

    private List<StatisticComparison> Compare()
    {
        int length = Record.Length;
        double[][] observed = [.. Record.Columns.Select(column => column.Values)],
            synthetic = Matrices.Zero(observed.Length, length);
        double[] flows = new double[observed.Length * length],
            wanted = Profile.Of(observed);
        double[][] found = new double[Traces][];
        long negative = 0,
            outOfRange = 0;
        var trace = Model.Source(new TraceOptions { Start = Record.Calendar.Start }).CreateTrace();
        for (int i = 0; i < Traces; i++)
        {
            trace.Start([], new RandomStreams(Seeds.Derive(0, "review"), 0, i));
            trace.Fill(flows, length, length);
            outOfRange += trace.OutOfRange;
            for (int s = 0; s < observed.Length; s++)
                negative += CopyWithGaps(flows.AsSpan(s * length, length), observed[s], synthetic[s]);
            found[i] = Profile.Of(synthetic);
        }

        (Negative, OutOfRange) = ((double)negative / flows.Length / Traces, (double)outOfRange / flows.Length / Traces);
        var comparisons = new List<StatisticComparison>();
        for (int k = 0; k < wanted.Length; k++)
        {
            double[] values = Array.FindAll(Array.ConvertAll(found, row => row[k]), double.IsFinite);
            if (double.IsFinite(wanted[k]) && values.Length > 0)
                comparisons.Add(Place(Profile.Statistics[k], wanted[k], values));
        }

        return comparisons;
    }

    // A trace gets the record's gaps, so that like is compared with like. Returns how many flows were negative.
    private static int CopyWithGaps(ReadOnlySpan<double> flows, double[] observed, double[] copy)
    {
        int negative = 0;
        for (int t = 0; t < flows.Length; t++)
        {
            negative += flows[t] < 0 ? 1 : 0;
            copy[t] = double.IsNaN(observed[t]) ? double.NaN : flows[t];
        }

        return negative;
    }
}
