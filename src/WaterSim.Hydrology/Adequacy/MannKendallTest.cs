using WaterSim.Hydrology.Records;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Mann and Kendall's rank test for a trend, with Sen's slope. Gaps are passed over.</summary>
/// <param name="Probability">Of so strong a trend, either way, if the years were independent.</param>
internal sealed record MannKendallTest(double Tau, double Slope, double Probability)
{
    public static MannKendallTest Of(double[] series)
    {
        double[] sorted = SeriesStatistics.Valid(series);
        Array.Sort(sorted);
        double n = sorted.Length;
        double tau = KendallTau(series);

        // The size of S, the pairs that rise less those that fall. Taking 1 from it corrects for continuity.
        double s = Math.Abs(tau) * n * (n - 1) / 2;
        double variance = VarianceOfS(sorted);
        double z = Math.Max(0, s - 1) / Math.Sqrt(variance);
        double probability = variance > 0 ? SpecialFunctions.Erfc(z / Math.Sqrt(2)) : 1;
        return new MannKendallTest(tau, SenSlope(series), probability);
    }

    /// <summary>The share of pairs that rise less the share that fall.</summary>
    public static double KendallTau(double[] series)
    {
        double[] ranks = Ranking.Ranks(series);
        var earlier = new FenwickTree(maxValue: 2 * ranks.Length);
        double s = 0;
        for (int i = 0; i < ranks.Length; i++)
        {
            // Doubling makes the rank of a tie a whole number.
            int rank = (int)(2 * ranks[i]);
            int lower = earlier.CountUpTo(rank - 1);
            int higher = i - earlier.CountUpTo(rank);
            s += lower - higher;
            earlier.Add(rank);
        }

        double pairs = ranks.Length * (ranks.Length - 1.0) / 2;
        return s / pairs;
    }

    // Each group of ties takes away what its values would have added.
    private static double VarianceOfS(double[] sorted)
    {
        double variance = VarianceWithoutTies(sorted.Length);
        int first = 0;
        while (first < sorted.Length)
        {
            int end = Ranking.EndOfTies(sorted, first);
            variance -= VarianceWithoutTies(end - first);
            first = end;
        }

        return variance;
    }

    private static double VarianceWithoutTies(double n) => n * (n - 1) * ((2 * n) + 5) / 18;

    // The median slope of all pairs. A very long series is thinned first.
    private static double SenSlope(double[] series)
    {
        const int MaxValues = 1500;
        int stride = 1 + (series.Length / MaxValues);
        List<double> slopes = [];
        for (int i = 0; i < series.Length; i += stride)
        {
            for (int j = i + stride; j < series.Length; j += stride)
                slopes.Add((series[j] - series[i]) / (j - i));
        }

        double[] sorted = SeriesStatistics.Valid([.. slopes]);
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }

    /// <summary>
    /// Counts whole numbers from 1 up, so that adding one and counting those up to one are both quick.
    /// </summary>
    private readonly struct FenwickTree(int maxValue)
    {
        // Entry i counts the numbers above i - LowestBit(i), up to i.
        private readonly int[] counts = new int[maxValue + 1];

        public void Add(int value)
        {
            for (int i = value; i < counts.Length; i += LowestBit(i))
                counts[i]++;
        }

        public int CountUpTo(int value)
        {
            int count = 0;
            for (int i = value; i > 0; i -= LowestBit(i))
                count += counts[i];
            return count;
        }

        private static int LowestBit(int number) => number & -number;
    }
}
