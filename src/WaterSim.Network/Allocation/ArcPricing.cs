using WaterSim.Core.Input;

namespace WaterSim.Network.Allocation;

/// <summary>Gives each arc a <see cref="Price"/>, in which its priority and the rule for ties are numbers.</summary>
internal static class ArcPricing
{
    // A name outweighs a route that has this many more links.
    private const int MaxDetour = 64;
    private const long MaxPriorityWeight = 1 << 16;

    /// <param name="reverseNames">Prefers the name that sorts last instead, to find out whether names matter.</param>
    public static Price[] PricesOf(IReadOnlyList<Arc> arcs, bool reverseNames = false)
    {
        long[] ties = TieBreakers(arcs, reverseNames);
        var weights = PriorityWeights(arcs);
        return [.. arcs.Select((arc, i) => new Price(RankOf(arc), arc.Cost, ties[i]))];

        long RankOf(Arc arc) => arc.Priority is { } priority ? -weights[priority] : 0;
    }

    /// <summary>
    /// Ties go to serving before storing before spilling, with sources drawn only to serve; then to the earlier slice
    /// of a demand; then to the name that sorts first; then to the route with fewer links.
    /// </summary>
    private static long[] TieBreakers(IReadOnlyList<Arc> arcs, bool reverseNames)
    {
        // A link costs 1. A step in each earlier rule outweighs all that the later ones can add up to.
        var nameRanks = RankNames(arcs, reverseNames);
        long nameStep = Math.Min(MaxDetour, arcs.Count(arc => arc.Use == WaterUse.Carry) + 1);
        long sliceStep = nameStep * (nameRanks.Values.DefaultIfEmpty().Max() + 2);
        long useStep = sliceStep * (arcs.Select(arc => arc.Slice).DefaultIfEmpty().Max() + 1);
        return [.. arcs.Select(TieBreaker)];

        long TieBreaker(Arc arc)
        {
            if (arc.Use == WaterUse.Carry)
                return 1;
            int nameRank = nameRanks[(arc.Use, arc.Place.Name)];
            return (useStep * StepsFor(arc.Use)) + (sliceStep * arc.Slice) + (nameStep * nameRank);
        }
    }

    // Drawing and serving add up to a gain, and drawing and storing to a loss.
    private static int StepsFor(WaterUse use) =>
        use switch
        {
            WaterUse.Serve => -5,
            WaterUse.Store => -2,
            WaterUse.Spill => 0,
            WaterUse.Draw => 3,
            _ => throw new ArgumentOutOfRangeException(nameof(use)),
        };

    /// <summary>Each name's place among those with the same use.</summary>
    private static Dictionary<(WaterUse Use, string Name), int> RankNames(IReadOnlyList<Arc> arcs, bool reverse)
    {
        Dictionary<(WaterUse, string), int> ranks = [];
        foreach (var sameUse in arcs.Where(arc => arc.Use != WaterUse.Carry).GroupBy(arc => arc.Use))
        {
            var names = sameUse.Select(arc => arc.Place.Name).Distinct().Order(StringComparer.Ordinal).ToList();
            if (reverse)
                names.Reverse();
            foreach (var (rank, name) in names.Index())
                ranks[(sameUse.Key, name)] = rank;
        }

        return ranks;
    }

    // A unit of water can meet many links' minimum flows but only one other use. Each priority outweighs all that it
    // could earn from later ones.
    private static Dictionary<int, long> PriorityWeights(IReadOnlyList<Arc> arcs)
    {
        var lastToFirst = arcs.Where(arc => arc.Priority is not null)
            .GroupBy(arc => arc.Priority.GetValueOrDefault())
            .OrderByDescending(level => level.Key);

        Dictionary<int, long> weights = [];
        long earnedOnLinks = 0;
        long earnedAtEnd = 0;
        foreach (var level in lastToFirst)
        {
            long weight = earnedOnLinks + earnedAtEnd + 1;
            if (weight > MaxPriorityWeight)
            {
                throw new InputException(
                    level.First().Place.Where,
                    "There are too many different priorities on minimum flows to keep them all apart.",
                    "Let more of them share a priority, or use costs."
                );
            }

            weights[level.Key] = weight;
            int links = level.Where(arc => arc.To is not null).DistinctBy(arc => arc.Place).Count();
            earnedOnLinks += weight * links;
            if (level.Any(arc => arc.To is null))
                earnedAtEnd = weight;
        }

        return weights;
    }
}
