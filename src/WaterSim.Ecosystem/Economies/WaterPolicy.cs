using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

internal enum DistributionRule
{
    /// <summary>Each producer has its fixed share, used or not.</summary>
    Shares,

    /// <summary>In proportion to the water that each producer's capacity could use.</summary>
    Capacity,

    /// <summary>Each producer in turn gets all that it could use or store.</summary>
    Priority,

    /// <summary>Water is sold at the price at which the producers want no more than there is.</summary>
    Price,
}

/// <summary>How the authority keeps and shares out water.</summary>
internal sealed record WaterPolicy(Amount Available, DistributionRule Distribution)
{
    /// <summary>Met first, in this order.</summary>
    public ReservedUse[] Reserved { get; init; } = [];

    public AuthorityReservoir? Storage { get; init; }

    /// <summary>For each producer.</summary>
    public Amount[] Shares { get; init; } = [];

    /// <summary>The producers, the most senior first.</summary>
    public int[] Priority { get; init; } = [];

    /// <summary>What a producer pays for each unit of water that it uses.</summary>
    public Amount Charge { get; init; } = Amount.Zero;

    /// <summary>Where the shares are written.</summary>
    public Location? Where { get; init; }

    /// <exception cref="InputException">They add up to more than 1.</exception>
    public void SharesAt(ReadOnlySpan<double> slots, Span<double> shares)
    {
        double total = 0;
        for (int i = 0; i < Shares.Length; i++)
            total += shares[i] = Shares[i].At(slots);
        RequireWhole(total, Where);
    }

    /// <exception cref="InputException">The shares' total is more than 1.</exception>
    public static void RequireWhole(double total, Location? where)
    {
        if (total > 1 + 1e-9)
            throw new InputException(
                where,
                $"The shares add up to {total:G6}, which is more water than there is.",
                "Make them add up to 1 at most. One of them can be 1 less the others."
            );
    }
}

/// <param name="DeficitCost">What each unit that it lacks takes from welfare.</param>
internal sealed record ReservedUse(string Name, Amount Demand, Amount DeficitCost);
