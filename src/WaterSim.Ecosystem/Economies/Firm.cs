namespace WaterSim.Ecosystem.Economies;

/// <summary>A producer as the study describes it: its technology, and its rule for investing.</summary>
/// <param name="Market">Its place among <see cref="Economy.Markets"/>.</param>
internal sealed record Firm(string Name, int Market, Amount Capacity, Amount UnitCost, Amount WaterPerUnit)
{
    /// <summary>For each unit of capacity.</summary>
    public Amount FixedCost { get; init; } = Amount.Zero;

    /// <summary>The share of capacity that wears out in a year.</summary>
    public Amount Depreciation { get; init; } = Amount.Zero;

    /// <summary>Water of its own, which does not pass through the authority.</summary>
    public Amount Inflow { get; init; } = Amount.Zero;

    public ProducerReservoir? Storage { get; init; }

    public Investment? Investment { get; init; }
}

/// <summary>A producer's own storage.</summary>
/// <param name="Initial">Null for full.</param>
/// <param name="Release">The share of the water in hand that may be used in a step, besides what would spill.</param>
internal sealed record ProducerReservoir(Amount Capacity, Amount? Initial, Amount Release);
