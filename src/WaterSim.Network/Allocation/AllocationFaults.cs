using WaterSim.Core.Input;

namespace WaterSim.Network.Allocation;

/// <summary>What users are told when a step has no solution.</summary>
internal static class AllocationFaults
{
    private const int MaxNamed = 12;

    public static Diagnostic Surplus(ElementName place, double amount, string when) =>
        Diagnostic.Error(
            place.Where,
            $"Water has nowhere to go at \"{place.Name}\"{when}: {Figures.Number(amount)} is left over.",
            "Link it, or a node below it, to an outlet by links with no capacity."
        );

    public static Diagnostic Shortage(ElementName place, double amount, string when) =>
        Diagnostic.Error(
            place.Where,
            $"A minimum flow cannot be met at \"{place.Name}\"{when}: {Figures.Number(amount)} is lacking.",
            "Give the link a \"minimum_flow_cost\", so that it may fall short at a price."
        );

    public static Diagnostic NegativeCycle(IEnumerable<ElementName> cycle, string when)
    {
        ElementName[] places = [.. cycle.Distinct()];
        string names = string.Join(", ", places.Take(MaxNamed).Select(place => $"\"{place.Name}\""));
        string more = places.Length > MaxNamed ? " and more" : "";
        return Diagnostic.Error(
            places[0].Where,
            $"Water could pass through {names}{more} without limit{when}, at a negative cost each time.",
            "Give one of them a capacity or limit, or raise a cost so that they add up to 0 or more."
        );
    }
}
