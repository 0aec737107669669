namespace WaterSim.Hydrology.Generation;

/// <summary>Lall and Sharma's choice among near neighbours: the j-th nearest has a weight of 1 / j.</summary>
internal static class Neighbours
{
    /// <summary>The usual number of neighbours among so many candidates.</summary>
    public static int CountFor(int candidates) => Math.Max(1, (int)Math.Round(Math.Sqrt(candidates)));

    /// <summary>
    /// The position of the chosen distance. Ties are broken by position, from a random one on. The distances are
    /// overwritten.
    /// </summary>
    public static int Choose(Span<double> distances, int count, double uniform)
    {
        count = Math.Min(count, distances.Length);
        double total = 0;
        for (int j = 1; j <= count; j++)
            total += 1.0 / j;

        // The uniform's later digits are as good as independent of the rank that its first ones choose.
        const double LaterDigits = 1 << 24;
        int first = (int)(uniform * LaterDigits % 1 * distances.Length),
            nearest = first;
        double left = uniform * total;
        for (int rank = 1; rank <= count && left >= 0; left -= 1.0 / rank, rank++)
        {
            nearest = first;
            for (int i = first + 1; i < distances.Length; i++)
                nearest = distances[i] < distances[nearest] ? i : nearest;
            for (int i = 0; i < first; i++)
                nearest = distances[i] < distances[nearest] ? i : nearest;
            distances[nearest] = double.PositiveInfinity;
        }

        return nearest;
    }
}
