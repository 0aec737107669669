using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A capacity that a rule may shut. Only a constant can be infinite, so "unlimited" becomes "huge".</summary>
internal static class SwitchedCapacity
{
    private const double Huge = 1e18;

    /// <param name="isOpen">0 or 1.</param>
    public static Term Of(Term capacity, Term isOpen)
    {
        if (isOpen.IsOne)
            return capacity;
        return isOpen * (capacity.IsInfinite ? Huge : capacity);
    }

    /// <summary>Catches water that goes round a negative cycle until it meets the huge capacity.</summary>
    public static Requirement RequireFinite(Term flow, ElementName place) =>
        new(flow, 0, Huge / 2, violation => AllocationFaults.NegativeCycle([place], violation.When));
}
