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
        {
            foreach (int i in policy.Priority)
                water -= allocations[i] = Math.Min(water, offers[i].Claim(offers[i].Need));
            return;
        }

        double needs = 0;
        foreach (ref readonly var offer in offers)
            needs += offer.Need;
        double cover = needs > 0 ? water / needs : 0;
        for (int i = 0; i < offers.Length; i++)
            allocations[i] = cover * offers[i].Need;
    }
}
