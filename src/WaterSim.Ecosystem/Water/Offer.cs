namespace WaterSim.Ecosystem.Water;

/// <summary>What a producer can do in one step on one path.</summary>
/// <param name="Cost">Of a unit of output, the charge for its water included.</param>
/// <param name="OwnWater">What it has stored, and this step's inflow.</param>
/// <param name="Release">The share of the water in hand that it will use, besides what would spill.</param>
internal readonly record struct Offer(
    double Capacity,
    double Cost,
    double WaterPerUnit,
    double OwnWater = 0,
    double StorageCapacity = 0,
    double Release = 1
)
{
    // Water that falls short of the need by rounding alone is enough.
    private const double AllButRounding = 1 - 1e-14;

    /// <summary>The water that its whole capacity uses.</summary>
    public double Need => Capacity * WaterPerUnit;

    /// <summary>What it takes from the authority to use so much and then be full.</summary>
    public double Claim(double use) => Math.Max(0, use + StorageCapacity - OwnWater);

    /// <summary>The water that it is willing to use: its release, or else what it could not store.</summary>
    public double Usable(double allocation)
    {
        double inHand = OwnWater + allocation;
        return Math.Max(Release * inHand, inHand - StorageCapacity);
    }

    /// <summary>The most that it can make.</summary>
    public double Limit(double allocation)
    {
        double usable = Usable(allocation);
        return usable < Need * AllButRounding ? usable / WaterPerUnit : Capacity;
    }
}
