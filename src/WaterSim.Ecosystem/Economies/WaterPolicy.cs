using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

/// <summary>How the authority keeps and shares out water.</summary>
internal sealed record WaterPolicy(Amount Available, DistributionRule Distribution)
{
    private const double Rounding = 1e-9;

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
    public Location? SharesWhere { get; init; }

    /// <exception cref="InputException">They add up to more than 1.</exception>
    public void SharesAt(ReadOnlySpan<double> slots, Span<double> shares)
    {
        double total = 0;
        for (int i = 0; i < Shares.Length; i++)
        {
            shares[i] = Shares[i].At(slots);
            total += shares[i];
        }

        RequireAtMostWhole(total, SharesWhere);
    }

    /// <exception cref="InputException">The shares' total is more than 1.</exception>
    public static void RequireAtMostWhole(double total, Location? where)
    {
        if (total > 1 + Rounding)
        {
            throw new InputException(
                where,
                $"The shares add up to {total:G6}, which is more water than there is.",
                "Make them add up to 1 at most. One of them can be 1 less the others."
            );
        }
    }
}

/// <summary>A use that is met before the producers, such as a city or a river's ecology.</summary>
/// <param name="DeficitCost">What each unit that it lacks takes from welfare.</param>
internal sealed record ReservedUse(string Name, Amount Demand, Amount DeficitCost);
