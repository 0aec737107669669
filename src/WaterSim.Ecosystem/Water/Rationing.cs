using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Water;

/// <summary>The distributions in which what a producer is given depends on what all could use.</summary>
internal static class Rationing
{
    public static bool FollowsCapacity(this WaterPolicy policy) =>
        policy.Distribution is DistributionRule.Capacity or DistributionRule.Priority;

    public static void Allocate(WaterPolicy policy, double water, ReadOnlySpan<Offer> offers, Span<double> allocations)
    {
        if (policy.Distribution == DistributionRule.Priority)
            InTurn(policy.Priority, water, offers, allocations);
        else
            InProportionToNeed(water, offers, allocations);
    }

    private static void InTurn(int[] order, double water, ReadOnlySpan<Offer> offers, Span<double> allocations)
    {
        foreach (int firm in order)
        {
            allocations[firm] = Math.Min(water, offers[firm].Claim(offers[firm].Need));
            water -= allocations[firm];
        }
    }

    private static void InProportionToNeed(double water, ReadOnlySpan<Offer> offers, Span<double> allocations)
    {
        double totalNeed = 0;
        foreach (ref readonly var offer in offers)
            totalNeed += offer.Need;

        double shareMet = totalNeed > 0 ? water / totalNeed : 0;
        for (int firm = 0; firm < offers.Length; firm++)
            allocations[firm] = shareMet * offers[firm].Need;
    }
}
