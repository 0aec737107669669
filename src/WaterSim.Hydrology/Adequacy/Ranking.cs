using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Ranks and ties, for the rank tests.</summary>
internal static class Ranking
{
    /// <summary>The rank of each value that is not a gap, from 1. Ties share the mean of their ranks.</summary>
    public static double[] Ranks(double[] series)
    {
        double[] values = SeriesStatistics.Valid(series);
        int[] positions = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, positions);

        double[] ranks = new double[values.Length];
        int first = 0;
        while (first < values.Length)
        {
            int end = EndOfTies(values, first);
            for (int i = first; i < end; i++)
                ranks[positions[i]] = (first + end + 1) / 2.0;
            first = end;
        }

        return ranks;
    }

    /// <summary>The position after the last value that equals the one at <paramref name="first"/>.</summary>
    public static int EndOfTies(double[] sorted, int first)
    {
        int end = first + 1;
        while (end < sorted.Length && sorted[end] == sorted[first])
            end++;
        return end;
    }
}
