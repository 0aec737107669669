namespace WaterSim.Ecosystem.Water;

/// <summary>What a producer can do in one step on one path.</summary>
/// <param name="Cost">Of a unit of output, the charge for its water included.</param>
/// <param name="Stock">Its own water: what it has stored, and this step's inflow.</param>
/// <param name="Room">The capacity of its storage.</param>
/// <param name="Release">The share of the water in hand that it will use, besides what would spill.</param>
internal readonly record struct Offer(
    double Capacity,
    double Cost,
    double WaterPerUnit,
    double Stock = 0,
    double Room = 0,
    double Release = 1
)
{
    /// <summary>The water that its whole capacity uses.</summary>
    public double Need => Capacity * WaterPerUnit;

    /// <summary>What it takes from the authority to use so much and then be full.</summary>
    public double Claim(double use) => Math.Max(0, use + Room - Stock);

    public double Usable(double allocation) => Math.Max(Release * (Stock + allocation), Stock + allocation - Room);

    /// <summary>The most that it can make.</summary>
    public double Limit(double allocation) =>
        Usable(allocation) is var usable && usable < Need * (1 - 1e-14) ? usable / WaterPerUnit : Capacity;
}
