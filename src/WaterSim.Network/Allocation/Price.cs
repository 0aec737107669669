using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// What a unit of flow costs the solver: first in priority, then in money, then by the rule for ties.
/// </summary>
internal readonly record struct Price(long Rank, Term Money, long Tie)
{
    private const double LargestDecimal = 1e20;

    /// <summary>Orders prices whose money is constant.</summary>
    public (long, double, long) Order => (Rank, Money.Value, Tie);

    // Constants are added as the decimals that were written, so that 0.1 + 0.2 ties with 0.3.
    public static Price operator +(Price a, Price b) =>
        new(
            a.Rank + b.Rank,
            Math.Abs(a.Money.Value) + Math.Abs(b.Money.Value) < LargestDecimal
                ? (double)((decimal)a.Money.Value + (decimal)b.Money.Value)
                : a.Money + b.Money,
            a.Tie + b.Tie
        );

    public static Price operator -(Price a) => new(-a.Rank, -a.Money, -a.Tie);

    /// <summary>
    /// Prices a problem's arcs. Ties go to serving before storing before spilling, with sources drawn only to serve;
    /// then to the earlier slice of a demand; then to the name that sorts first; then to the route with fewer links.
    /// </summary>
    /// <param name="reverseNames">Prefers the name that sorts last instead, to find out whether names matter.</param>
    public static Price[] Of(IReadOnlyList<Arc> arcs, bool reverseNames = false)
    {
        const int LongestDetour = 64;
        var nameRanks = arcs.Where(arc => arc.Use != WaterUse.Carry)
            .GroupBy(arc => arc.Use)
            .SelectMany(RankNames)
            .ToDictionary();
        long nameStep = Math.Min(LongestDetour, arcs.Count(arc => arc.Use == WaterUse.Carry) + 1);
        long sliceStep = nameStep * (nameRanks.Values.DefaultIfEmpty().Max() + 2);
        long useStep = sliceStep * (arcs.Select(arc => arc.Slice).DefaultIfEmpty().Max() + 1);
        var weights = Weigh(arcs);
        return
        [
            .. arcs.Select(arc => new Price(arc.Priority is { } priority ? -weights[priority] : 0, arc.Cost, Tie(arc))),
        ];

        long Tie(Arc arc) =>
            arc.Use == WaterUse.Carry
                ? 1
                : (
                    useStep
                    * arc.Use switch
                    {
                        WaterUse.Serve => -5,
                        WaterUse.Store => -2,
                        WaterUse.Draw => 3,
                        _ => 0,
                    }
                )
                    + (sliceStep * arc.Slice)
                    + (nameStep * nameRanks[(arc.Use, arc.Place.Name)]);

        IEnumerable<((WaterUse, string), int)> RankNames(IGrouping<WaterUse, Arc> group)
        {
            var names = group.Select(arc => arc.Place.Name).Distinct().Order(StringComparer.Ordinal);
            return (reverseNames ? names.Reverse() : names).Select((name, rank) => ((group.Key, name), rank));
        }
    }

    // A unit of water can meet many links' minimum flows but only one other use. Each priority outweighs all that it
    // could earn from later ones.
    private static Dictionary<int, long> Weigh(IReadOnlyList<Arc> arcs)
    {
        const long Heaviest = 1 << 16;
        Dictionary<int, long> weights = [];
        long onLinks = 0,
            atEnd = 0;
        foreach (
            var level in arcs.Where(arc => arc.Priority is not null)
                .GroupBy(arc => arc.Priority!.Value)
                .OrderByDescending(level => level.Key)
        )
        {
            long weight = weights[level.Key] = onLinks + atEnd + 1;
            onLinks += weight * level.Where(arc => arc.To is not null).DistinctBy(arc => arc.Place).Count();
            atEnd = level.Any(arc => arc.To is null) ? weight : atEnd;
            if (weight > Heaviest)
            {
                throw new InputException(
                    level.First().Place.Where,
                    "There are too many different priorities on minimum flows to keep them all apart.",
                    "Let more of them share a priority, or use costs."
                );
            }
        }

        return weights;
    }
}
