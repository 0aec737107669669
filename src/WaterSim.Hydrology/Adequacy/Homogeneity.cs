using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Records;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Mann and Kendall's test, with Sen's slope.</summary>
/// <param name="Probability">Of so strong a trend, either way, if the years were independent.</param>
internal sealed record Trend(double Tau, double Slope, double Probability);

/// <summary>Pettitt's test.</summary>
/// <param name="Last">The position of the last value before the change.</param>
/// <param name="Probability">Of so clear a change, if the years were independent.</param>
internal sealed record ChangePoint(int Last, double Statistic, double MeanBefore, double MeanAfter, double Probability);

/// <summary>Rank tests of whether a series keeps its level. Gaps are passed over.</summary>
internal static class Homogeneity
{
    public static Trend TrendOf(double[] series)
    {
        // Sen's slope needs every pair, so a very long series is thinned.
        const int MaxValues = 1500;
        int skip = 1 + (series.Length / MaxValues);
        var slopes = new List<double>();
        for (int i = 0; i < series.Length; i += skip)
        {
            for (int j = i + skip; j < series.Length; j += skip)
                slopes.Add((series[j] - series[i]) / (j - i));
        }

        double[] values = SeriesStatistics.Valid(series),
            sorted = SeriesStatistics.Valid([.. slopes]),
            ranked = [.. values];
        Array.Sort(sorted);
        Array.Sort(ranked);
        double n = values.Length,
            tau = KendallTau(series),
            variance = Spread(n);
        for (int first = 0, next; first < ranked.Length; first = next)
        {
            next = EndOfTies(ranked, first);
            variance -= Spread(next - first);
        }

        double z = Math.Max(0, (Math.Abs(tau) * n * (n - 1) / 2) - 1) / Math.Sqrt(variance);
        double slope = sorted.Length == 0 ? 0 : (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
        return new Trend(tau, slope, variance > 0 ? SpecialFunctions.Erfc(z / Math.Sqrt(2)) : 1);
    }

    /// <summary>The share of pairs that rise less the share that fall.</summary>
    public static double KendallTau(double[] series)
    {
        // A Fenwick tree counts the earlier values by their doubled rank.
        double[] ranks = Ranks(SeriesStatistics.Valid(series));
        int[] tree = new int[(2 * ranks.Length) + 1];
        int CountUpTo(int rank)
        {
            int count = 0;
            for (; rank > 0; rank -= rank & -rank)
                count += tree[rank];
            return count;
        }

        double sum = 0;
        for (int i = 0; i < ranks.Length; i++)
        {
            int rank = (int)(2 * ranks[i]);
            sum += CountUpTo(rank - 1) - (i - CountUpTo(rank));
            for (; rank < tree.Length; rank += rank & -rank)
                tree[rank]++;
        }

        return sum / (ranks.Length * (ranks.Length - 1.0) / 2);
    }

    public static ChangePoint ChangeIn(double[] series)
    {
        double[] ranks = Ranks(SeriesStatistics.Valid(series));
        double n = ranks.Length,
            sum = 0,
            largest = 0;
        int last = 0;
        for (int t = 0, i = 0; t < series.Length; t++)
        {
            sum += double.IsNaN(series[t]) ? 0 : (2 * ranks[i++]) - (n + 1);
            if (Math.Abs(sum) > largest)
                (largest, last) = (Math.Abs(sum), t);
        }

        double probability = Math.Min(1, 2 * PortableMath.Exp(-6 * largest * largest / (n * n * (n + 1))));
        return new ChangePoint(
            last,
            largest,
            SeriesStatistics.Mean(series.AsSpan(0, last + 1)),
            SeriesStatistics.Mean(series.AsSpan(last + 1)),
            probability
        );
    }

    private static double Spread(double n) => n * (n - 1) * ((2 * n) + 5) / 18;

    private static int EndOfTies(double[] sorted, int first)
    {
        int next = first + 1;
        while (next < sorted.Length && sorted[next] == sorted[first])
            next++;
        return next;
    }

    // From 1; ties share the mean of their ranks. The values are sorted in passing.
    private static double[] Ranks(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, order);
        double[] ranks = new double[values.Length];
        for (int first = 0, next; first < values.Length; first = next)
        {
            next = EndOfTies(values, first);
            for (int i = first; i < next; i++)
                ranks[order[i]] = (first + next + 1) / 2.0;
        }

        return ranks;
    }
}
