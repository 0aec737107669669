using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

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

    /// <summary>Given its meaning by a <see cref="NetworkPresolver"/>.</summary>
    public Variable Flow { get; } = new();
}
