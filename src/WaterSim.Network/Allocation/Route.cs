using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>An arc of the reduced problem: one of the original arcs, or several end to end.</summary>
internal sealed class Route(
    ReducedNode from,
    ReducedNode to,
    Term capacity,
    Price price,
    Variable flow,
    ElementName? place,
    params Route[] parts
)
{
    public ReducedNode From => from;

    public ReducedNode To => to;

    public Term Capacity => capacity;

    public Price Price => price;

    public Variable Flow => flow;

    private ElementName? Place => place;

    private Route[] Parts => parts;

    /// <summary>The nodes and links that it passes.</summary>
    public IEnumerable<ElementName> Places()
    {
        Stack<Route> pending = new([this]);
        while (pending.TryPop(out var route))
        {
            if (route.Place is { } own)
                yield return own;
            foreach (var part in Enumerable.Reverse(route.Parts))
                pending.Push(part);
        }
    }
}

/// <summary>A vertex of the reduced problem, or the ground.</summary>
internal sealed class ReducedNode(Vertex? vertex)
{
    public bool IsGround => vertex is null;

    public ElementName Place => vertex!.Place;

    public Term Supply { get; set; } = vertex?.Supply ?? Term.Zero;

    public bool MayLack { get; set; } = vertex?.MayLack ?? false;

    /// <summary>The routes that start or end here. The ground keeps no list.</summary>
    public List<Route> Routes { get; } = [];
}
