using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Statistics of droughts and storage. Gaps are passed over.</summary>
internal static class DroughtStatistics
{
    /// <summary>
    /// The rescaled adjusted range (RAR) of Hipel and McLeod's Section 9.8: the range of the cumulative departures from
    /// the mean, over the standard deviation with divisor n.
    /// </summary>
    public static double RescaledRange(ReadOnlySpan<double> values)
    {
        double mean = SeriesStatistics.Mean(values);
        double sum = 0;
        double highest = 0;
        double lowest = 0;
        double squares = 0;
        foreach (double value in values)
        {
            double departure = SeriesStatistics.OrZero(value - mean);
            sum += departure;
            squares += departure * departure;
            highest = Math.Max(highest, sum);
            lowest = Math.Min(lowest, sum);
        }

        return (highest - lowest) / Math.Sqrt(squares / SeriesStatistics.Count(values));
    }

    /// <summary>Hurst's coefficient, K = ln(RAR) / ln(n / 2).</summary>
    public static double HurstK(ReadOnlySpan<double> values) =>
        PortableMath.Log(RescaledRange(values)) / PortableMath.Log(SeriesStatistics.Count(values) / 2.0);

    /// <summary>The longest run of values below a level. A gap ends a run.</summary>
    public static int LongestDrought(ReadOnlySpan<double> values, double level)
    {
        int run = 0;
        int longest = 0;
        foreach (double value in values)
        {
            run = value < level ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    /// <summary>
    /// The least storage, full at the start, that would always have supplied a steady draft: the sequent-peak method.
    /// </summary>
    public static double SequentPeak(ReadOnlySpan<double> values, double draft)
    {
        double drawdown = 0;
        double deepest = 0;
        foreach (double value in values)
        {
            drawdown = Math.Max(0, drawdown + SeriesStatistics.OrZero(draft - value));
            deepest = Math.Max(deepest, drawdown);
        }

        return deepest;
    }
}
