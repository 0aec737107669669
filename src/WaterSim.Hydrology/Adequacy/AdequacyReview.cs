using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>How well a model reproduces the record that it was fitted to.</summary>
internal sealed class AdequacyReview
{
    private const int MaxTraces = 500;
    private const int MinTraces = 20;
    private const int MinYearsTested = 8;

    // Long records get fewer traces, so that a review takes about a second at most.
    private const long MaxValues = 2_000_000;

    public AdequacyReview(FlowModel model, FlowRecord record)
    {
        Model = model;
        Record = record;
        Profile = new FlowProfile(record);
        Sites = [.. record.Columns.Select(ReviewSite)];

        // An integrated model's traces start where the record ends, and are not meant to resemble it.
        if (!model.IsStationary)
            return;

        long affordable = MaxValues / ((long)record.Length * Sites.Count);
        Traces = (int)Math.Clamp(affordable, MinTraces, MaxTraces);
        Comparisons = Compare(SimulateStatistics());
    }

    public FlowModel Model { get; }

    public FlowRecord Record { get; }

    public FlowProfile Profile { get; }

    public IReadOnlyList<SiteReview> Sites { get; }

    /// <summary>How many synthetic traces the record was compared with.</summary>
    public int Traces { get; }

    public IReadOnlyList<StatisticComparison> Comparisons { get; } = [];

    /// <summary>The share of synthetic flows that were negative.</summary>
    public double NegativeShare { get; private set; }

    /// <summary>The share that were outside the inverse Box-Cox transform's range.</summary>
    public double OutOfRangeShare { get; private set; }

    /// <summary>The random numbers of a review's trace. They do not depend on any study's seed.</summary>
    public static RandomStreams StreamsOf(int trace) => new(Seeds.Derive(0, "review"), 0, trace);

    public IEnumerable<StatisticComparison> ComparisonsAt(int site) =>
        Comparisons.Where(comparison => comparison.Statistic.Site == site);

    /// <summary>The comparison of a statistic of whole years; null if it was not made.</summary>
    public StatisticComparison? Find(StatisticKind kind, int site) =>
        Comparisons.FirstOrDefault(comparison => comparison.Statistic == new FlowStatistic(kind, site));

    /// <summary>The last year before a change point.</summary>
    public long YearBefore(PettittTest change) => Profile.Years[change.LastBefore].Year;

    private SiteReview ReviewSite(RecordColumn column, int site)
    {
        double[] annual = Profile.ByYear(site, column.Values);
        var residuals = Model.Residuals(site, column.Values, Record.Calendar);
        var portmanteau = residuals is null ? null : PortmanteauTest.Of(residuals.Values, residuals.Coefficients);

        bool canBeTested = SeriesStatistics.Count(annual) >= MinYearsTested && SeriesStatistics.Sd(annual) > 0;
        if (!canBeTested || Record.Pooling is not null)
            return new SiteReview(column, annual, portmanteau, Trend: null, Change: null);
        return new SiteReview(column, annual, portmanteau, MannKendallTest.Of(annual), PettittTest.Of(annual));
    }

    // Returns each trace's statistics, and sets the shares of faulty flows.
    private double[][] SimulateStatistics()
    {
        int length = Record.Length;
        double[] flows = new double[Sites.Count * length];
        double[][] withGaps = Matrices.Zero(Sites.Count, length);
        double[][] statistics = new double[Traces][];
        long negative = 0;
        long outOfRange = 0;

        var trace = Model.Source(new TraceOptions { Start = Record.Calendar.Start }).CreateTrace();
        for (int i = 0; i < Traces; i++)
        {
            trace.Start([], StreamsOf(i));
            trace.Fill(flows, length, length);
            outOfRange += trace.OutOfRange;
            negative += CountNegative(flows);

            for (int site = 0; site < Sites.Count; site++)
                CopyWithGaps(flows.AsSpan(site * length, length), Record.Columns[site].Values, withGaps[site]);
            statistics[i] = Profile.Measure(withGaps);
        }

        int neverNegative = Record.Columns.Count(column => !column.Quantity.MayBeNegative);
        NegativeShare = (double)negative / Math.Max(1, neverNegative) / length / Traces;
        OutOfRangeShare = (double)outOfRange / flows.Length / Traces;
        return statistics;
    }

    private List<StatisticComparison> Compare(double[][] byTrace)
    {
        double[] observed = Profile.Measure([.. Record.Columns.Select(column => column.Values)]);
        List<StatisticComparison> comparisons = [];
        for (int k = 0; k < observed.Length; k++)
        {
            // The order of pooled traces is no passage of time.
            bool needsOrder = Profile.Statistics[k].Kind is StatisticKind.Trend or StatisticKind.ChangePoint;
            if (needsOrder && Record.Pooling is not null)
                continue;

            double[] synthetic = Array.ConvertAll(byTrace, statistics => statistics[k]);
            double[] defined = Array.FindAll(synthetic, double.IsFinite);
            if (double.IsFinite(observed[k]) && defined.Length > 0)
                comparisons.Add(StatisticComparison.Of(Profile.Statistics[k], observed[k], defined));
        }

        return comparisons;
    }

    private int CountNegative(double[] flows)
    {
        int count = 0;
        foreach (var (site, column) in Record.Columns.Index())
        {
            if (column.Quantity.MayBeNegative)
                continue;
            foreach (double flow in flows.AsSpan(site * Record.Length, Record.Length))
                count += flow < 0 ? 1 : 0;
        }

        return count;
    }

    // A trace gets the record's gaps, so that like is compared with like.
    private static void CopyWithGaps(ReadOnlySpan<double> flows, double[] observed, double[] copy)
    {
        for (int t = 0; t < flows.Length; t++)
            copy[t] = double.IsNaN(observed[t]) ? double.NaN : flows[t];
    }
}
