using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>An arc of the reduced problem: one of the original arcs, or several end to end.</summary>
internal sealed class Route(ReducedNode from, ReducedNode to, Term capacity, Price price, Variable flow)
{
    public ReducedNode From => from;

    public ReducedNode To => to;

    public Term Capacity => capacity;

    public Price Price => price;

    public Variable Flow => flow;

    /// <summary>The node or link that it belongs to, if it is an original arc.</summary>
    public ElementName? Place { get; init; }

    /// <summary>The routes that it is made of, if it is not.</summary>
    public Route[] Parts { get; init; } = [];

    /// <summary>Whether it joins two nodes, and not a node and the ground.</summary>
    public bool IsLink => !From.IsGround && !To.IsGround;

    public bool HasConstantCost => Price.Money.IsConstant;

    public ReducedNode OtherEnd(ReducedNode end) => From == end ? To : From;

    /// <summary>The nodes and links that it passes, in order.</summary>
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
