namespace WaterSim.Ecosystem.Economies;

/// <summary>The authority's reservoir, run by a linear hedging rule.</summary>
/// <param name="Initial">Null for full.</param>
/// <param name="Release">What the producers are offered in a step when there is plenty.</param>
/// <param name="Hedge">Rationing begins when a full release would leave less than this share of the capacity.</param>
internal sealed record AuthorityReservoir(
    Amount Capacity,
    Amount? Initial,
    Amount Evaporation,
    Amount Release,
    Amount Hedge
)
{
    /// <summary>
    /// What the producers are offered of the water in hand: the hedged release, and at least what could not be kept.
    /// </summary>
    public double Offered(ReadOnlySpan<double> slots, double water, double capacity)
    {
        double fullRelease = Release.At(slots);
        double plenty = fullRelease + (Hedge.At(slots) * capacity);
        double release = water >= plenty ? fullRelease : fullRelease * (water / plenty);
        return Math.Max(release, water - capacity);
    }
}
