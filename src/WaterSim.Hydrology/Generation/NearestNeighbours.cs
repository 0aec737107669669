using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <summary>Lall and Sharma's choice among near neighbours: the j-th nearest has a weight of 1 / j.</summary>
internal static class NearestNeighbours
{
    // Distances that differ only by rounding are a tie, so that the flows' unit changes no choice.
    private const double ClearlyLess = 1 - 1e-9;

    /// <summary>The usual number of neighbours among so many candidates.</summary>
    public static int CountFor(int candidates) => Math.Max(1, (int)Math.Round(Math.Sqrt(candidates)));

    /// <summary>
    /// A site's weight in a distance, from its values in the candidates. One that never varies has none.
    /// </summary>
    public static double WeightOf(double[] values)
    {
        double sd = SeriesStatistics.Sd(values);
        return sd > 0 ? 1 / sd : 0;
    }

    /// <summary>
    /// The position of the chosen distance. Ties are broken by position, from a random one on. The distances are
    /// overwritten.
    /// </summary>
    /// <param name="count">How many of the nearest may be chosen.</param>
    public static int Choose(Span<double> distances, int count, double uniform)
    {
        int rank = ChooseRank(Math.Min(count, distances.Length), uniform);

        // The uniform's later digits are as good as independent of the rank that its first ones choose.
        const double ShiftToLaterDigits = 1 << 24;
        double secondUniform = uniform * ShiftToLaterDigits % 1;
        int firstLookedAt = (int)(secondUniform * distances.Length);

        for (int nearer = 1; nearer < rank; nearer++)
            distances[Nearest(distances, firstLookedAt)] = double.PositiveInfinity;
        return Nearest(distances, firstLookedAt);
    }

    // From 1, for the nearest.
    private static int ChooseRank(int count, double uniform)
    {
        double totalWeight = 0;
        for (int j = 1; j <= count; j++)
            totalWeight += 1.0 / j;

        double remaining = uniform * totalWeight;
        for (int rank = 1; rank < count; rank++)
        {
            remaining -= 1.0 / rank;
            if (remaining < 0)
                return rank;
        }

        return count;
    }

    private static int Nearest(ReadOnlySpan<double> distances, int firstLookedAt)
    {
        int nearest = firstLookedAt;
        for (int i = firstLookedAt + 1; i < distances.Length; i++)
            nearest = distances[i] < ClearlyLess * distances[nearest] ? i : nearest;
        for (int i = 0; i < firstLookedAt; i++)
            nearest = distances[i] < ClearlyLess * distances[nearest] ? i : nearest;
        return nearest;
    }
}
