using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>A point where water balances.</summary>
internal sealed class Vertex(ElementName place)
{
    public ElementName Place => place;

    /// <summary>Water that must leave in this step; negative if it must arrive.</summary>
    public Term Supply { get; set; } = Term.Zero;

    /// <summary>Whether the supply can be negative.</summary>
    public bool MayLack { get; set; }
}

/// <summary>
/// A way for water to go at one cost a unit. A null end is the ground: storage, demands, outlets and sources all lie
/// between it and a vertex.
/// </summary>
internal sealed record Arc(ElementName Place, WaterUse Use, Vertex? From, Vertex? To, Term Capacity, Term Cost)
{
    /// <summary>Water goes to lower numbers first, whatever it costs; null comes last.</summary>
    public int? Priority { get; init; }

    /// <summary>
    /// Where in its demand this arc lies, from 0 to <see cref="FlowProblem.MaxSlices"/> - 1, if shortages are shared.
    /// </summary>
    public int Slice { get; init; }

    /// <summary>Given its meaning by an <see cref="NetworkPresolver"/>.</summary>
    public Variable Flow { get; } = new();
}

/// <summary>One step's minimum-cost flow, with terms for its supplies, capacities and costs.</summary>
internal sealed record FlowProblem(IReadOnlyList<Vertex> Vertices, IReadOnlyList<Arc> Arcs)
{
    public const int MaxSlices = 100;
}
