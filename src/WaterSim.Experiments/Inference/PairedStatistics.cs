using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Inference;

/// <summary>
/// Statistics of two alternatives' values, replication by replication, over the replications that both have.
/// </summary>
internal static class PairedStatistics
{
    // SquaredDistance takes two vectors of four values at a time.
    private const int ValuesPerPass = 8;

    /// <summary>The moments of the first's values less the second's.</summary>
    public static Moments Differences(List<double> first, List<double> second)
    {
        var moments = default(Moments);
        for (int i = 0; i < Math.Min(first.Count, second.Count); i++)
            moments = moments.Add(first[i] - second[i]);
        return moments;
    }

    /// <summary>Departures from the mean, padded with zeros for <see cref="SquaredDistance"/>.</summary>
    public static double[] Centred(List<double> values)
    {
        double mean = Moments.Of(CollectionsMarshal.AsSpan(values)).Mean;
        int passes = (values.Count + ValuesPerPass - 1) / ValuesPerPass;
        var centred = new double[passes * ValuesPerPass];
        for (int i = 0; i < values.Count; i++)
            centred[i] = values[i] - mean;
        return centred;
    }

    /// <summary>
    /// The sum of squared differences of two results of <see cref="Centred"/>. It stops early once the sum exceeds
    /// <paramref name="limit"/>, since thousands of alternatives make millions of pairs. The vectors have a fixed
    /// width, and so give the same bits everywhere.
    /// </summary>
    public static double SquaredDistance(double[] first, double[] second, double limit)
    {
        var left = MemoryMarshal.Cast<double, Vector256<double>>(first);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(second);
        var sums = Vector256<double>.Zero;
        double total = 0;
        for (int i = 0; i < left.Length && total <= limit; i += 2)
        {
            var even = left[i] - right[i];
            var odd = left[i + 1] - right[i + 1];
            sums += (even * even) + (odd * odd);

            var halves = sums.GetLower() + sums.GetUpper();
            total = halves[0] + halves[1];
        }

        return total;
    }
}
