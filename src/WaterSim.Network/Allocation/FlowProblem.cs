using WaterSim.Core.Input;
using WaterSim.Network.Programs;

namespace WaterSim.Network.Allocation;

/// <summary>A node or link as the study names it.</summary>
internal sealed record Place(string Name, Location? Where);

/// <summary>What an arc's water is for. Between allocations of equal cost, this decides.</summary>
internal enum Use
{
    Carry,
    Serve,
    Store,
    Spill,
    Draw,
}

/// <summary>A point where water balances.</summary>
internal sealed class Vertex(Place place)
{
    public Place Place => place;

    /// <summary>Water that must leave in this step; negative if it must arrive.</summary>
    public Term Supply { get; set; } = Term.Zero;

    /// <summary>Whether the supply can be negative.</summary>
    public bool MayLack { get; set; }
}

/// <summary>A way for water to go at one cost a unit. A null end is the ground: storage, demands, outlets and sources all lie between it and a vertex.</summary>
internal sealed record Arc(Place Place, Use Use, Vertex? From, Vertex? To, Term Capacity, Term Cost)
{
    /// <summary>Water goes to lower numbers first, whatever it costs; null comes last.</summary>
    public int? Priority { get; init; }

    /// <summary>Where in its demand this arc lies, from 0 to <see cref="FlowProblem.MostSlices"/> - 1, if shortages are shared.</summary>
    public int Slice { get; init; }

    /// <summary>Given its meaning by an <see cref="AllocationPlan"/>.</summary>
    public Variable Flow { get; } = new();
}

/// <summary>One step's minimum-cost flow, with terms for its supplies, capacities and costs.</summary>
internal sealed record FlowProblem(IReadOnlyList<Vertex> Vertices, IReadOnlyList<Arc> Arcs)
{
    public const int MostSlices = 100;
}

/// <summary>What users are told when a step has no solution.</summary>
internal static class AllocationFaults
{
    private const int MostNamed = 12;

    public static Diagnostic Surplus(Place place, double amount, string when) => Diagnostic.Error(
        place.Where,
        $"Water has nowhere to go at \"{place.Name}\"{when}: {Figures.Number(amount)} is left over.",
        "Link it, or a node below it, to an outlet by links with no capacity.");

    public static Diagnostic Shortage(Place place, double amount, string when) => Diagnostic.Error(
        place.Where,
        $"A minimum flow cannot be met at \"{place.Name}\"{when}: {Figures.Number(amount)} is lacking.",
        "Give the link a \"minimum_flow_cost\", so that it may fall short at a price.");

    public static Diagnostic EndlessGain(IEnumerable<Place> loop, string when)
    {
        Place[] places = [.. loop.Distinct()];
        string names = string.Join(", ", places.Take(MostNamed).Select(place => $"\"{place.Name}\"")) + (places.Length > MostNamed ? " and more" : "");
        return Diagnostic.Error(
            places[0].Where,
            $"Water could pass through {names} without limit{when}, at a negative cost each time.",
            "Give one of them a capacity or limit, or raise a cost so that they add up to 0 or more.");
    }
}
