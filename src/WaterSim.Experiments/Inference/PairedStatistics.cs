using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Inference;

/// <summary>
/// Statistics of two alternatives' values, replication by replication, over the replications that both have.
/// </summary>
internal static class PairedStatistics
{
    public static Moments Differences(List<double> a, List<double> b)
    {
        var moments = default(Moments);
        for (int r = 0; r < Math.Min(a.Count, b.Count); r++)
            moments = moments.Add(a[r] - b[r]);
        return moments;
    }

    /// <summary>Departures from the mean, padded with zeros for <see cref="Distance"/>.</summary>
    public static double[] Centre(List<double> values)
    {
        const int Block = 8;
        double mean = Moments.Of(CollectionsMarshal.AsSpan(values)).Mean;
        var centred = new double[(values.Count + Block - 1) / Block * Block];
        for (int r = 0; r < values.Count; r++)
            centred[r] = values[r] - mean;
        return centred;
    }

    /// <summary>
    /// The sum of squared differences, or a part of it that already exceeds <paramref name="limit"/>: thousands of
    /// alternatives make millions of pairs. The vectors have a fixed width, and so give the same bits everywhere.
    /// </summary>
    public static double Distance(double[] a, double[] b, double limit)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(a),
            right = MemoryMarshal.Cast<double, Vector256<double>>(b);
        var sums = Vector256<double>.Zero;
        double total = 0;
        for (int i = 0; i < left.Length && total <= limit; i += 2)
        {
            Vector256<double> first = left[i] - right[i],
                second = left[i + 1] - right[i + 1];
            sums += (first * first) + (second * second);
            var halves = sums.GetLower() + sums.GetUpper();
            total = halves[0] + halves[1];
        }

        return total;
    }
}
