namespace WaterSim.Ecosystem.Actors;

/// <summary>The expansions open to a producer: 1 to <paramref name="Sizes"/> times <paramref name="Step"/>.</summary>
/// <param name="Committed">Its capacity, with what it is building.</param>
/// <param name="UnitCost">Of building a unit of capacity.</param>
/// <param name="FixedCost">Of keeping a unit of capacity for one step.</param>
internal readonly record struct ExpansionOptions(
    double Committed,
    double Step,
    int Sizes,
    double UnitCost,
    double FixedCost,
    double DiscountRate
);
