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
)
{
    /// <param name="traces">The statistic of each trace. They are sorted in place.</param>
    public static StatisticComparison Of(FlowStatistic statistic, double record, double[] traces)
    {
        Array.Sort(traces);
        double Quantile(double share) => traces[(int)Math.Round(share * (traces.Length - 1))];

        double below = 0;
        foreach (double value in traces)
        {
            if (value < record)
                below += 1;
            else if (value == record)
                below += 0.5;
        }

        double pooled =
            statistic.Kind == StatisticKind.Sd
                ? SeriesStatistics.RootMeanSquare(traces)
                : SeriesStatistics.Mean(traces);
        double rank = below / traces.Length;
        return new StatisticComparison(
            statistic,
            record,
            Quantile(0.025),
            Quantile(0.5),
            Quantile(0.975),
            pooled,
            rank
        );
    }
}
