using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A node's place in the spanning tree. An edge has two halves: 2e runs from its tail to its head, and 2e + 1 back. A
/// node that no segment yet joins to the ground "floats": its two points are the same, and its potential is arbitrary.
/// </summary>
internal struct TreeNode
{
    /// <summary>The cost of one more unit of water here.</summary>
    public long Potential;

    public int Parent;

    /// <summary>The half-edge that leads to the parent.</summary>
    public int Half;

    /// <summary>The breakpoints of that edge at which the flow to the parent is lowest and highest.</summary>
    public int LowPoint,
        HighPoint;

    /// <summary>
    /// Neighbours in a circular preorder of the tree, in which a subtree is the next <see cref="Size"/> nodes.
    /// </summary>
    public int Next,
        Previous;

    public int Size;
}

/// <summary>All that the <see cref="DualSimplex"/> carries from one step of a replication to the next.</summary>
internal sealed class Basis(int nodes, int edges, Prices prices)
{
    public PinnedArray<TreeNode> Tree { get; } = new(nodes + 1);

    /// <summary>For each edge, the breakpoint where it rests; 0 if it is in the tree.</summary>
    public PinnedArray<int> Rest { get; } = new(edges);

    /// <summary>For each half of a resting edge, the cost of a unit along it.</summary>
    public PinnedArray<long> HalfCosts { get; } = new(2 * edges);

    public Prices Prices => prices;

    public void Save(BinaryWriter writer)
    {
        if (!prices.Save(writer))
            return;
        writer.Write(Tree.Bytes);
        writer.Write(Rest.Bytes);
        writer.Write(HalfCosts.Bytes);
    }

    public void Restore(BinaryReader reader)
    {
        if (!prices.Restore(reader))
            return;
        reader.ReadExactly(Tree.Bytes);
        reader.ReadExactly(Rest.Bytes);
        reader.ReadExactly(HalfCosts.Bytes);
    }
}
