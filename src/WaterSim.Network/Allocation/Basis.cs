using WaterSim.Network.Programs;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A node's place in the spanning tree. An edge has two halves: 2e runs from its tail to its head, and 2e + 1 back.
/// A node that no segment yet joins to the ground "floats": its two points are the same, and its potential is arbitrary.
/// </summary>
internal struct TreeNode
{
    /// <summary>The cost of one more unit of water here.</summary>
    public long Potential;

    public int Parent;

    /// <summary>The half-edge that leads to the parent.</summary>
    public int Half;

    /// <summary>The breakpoints of that edge at which the flow to the parent is lowest and highest.</summary>
    public int LowPoint, HighPoint;

    /// <summary>Neighbours in a circular preorder of the tree, in which a subtree is the next <see cref="Size"/> nodes.</summary>
    public int Next, Previous;

    public int Size;
}

/// <summary>All that the simplex carries from one step of a replication to the next.</summary>
internal sealed class Basis(int nodes, int edges, int points, int varyingCosts)
{
    public PinnedArray<TreeNode> Tree { get; } = new(nodes + 1);

    /// <summary>For each edge, the breakpoint where it rests; 0 if it is in the tree.</summary>
    public PinnedArray<int> Rest { get; } = new(edges);

    /// <summary>For each half of a resting edge, the cost of a unit along it.</summary>
    public PinnedArray<long> HalfCosts { get; } = new(2 * edges);

    /// <summary>For each breakpoint, the cost of a unit up from it and down from it.</summary>
    public PinnedArray<long> PointCosts { get; } = new(2 * points);

    /// <summary>The varying costs as they were last priced.</summary>
    public PinnedArray<double> Priced { get; } = new(varyingCosts);

    /// <summary>Integer units in one unit of money; 0 until the first step.</summary>
    public double Scale { get; set; }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Scale);
        if (Scale == 0)
            return;
        writer.Write(Tree.Bytes);
        writer.Write(Rest.Bytes);
        writer.Write(HalfCosts.Bytes);
        writer.Write(PointCosts.Bytes);
        writer.Write(Priced.Bytes);
    }

    public void Restore(BinaryReader reader)
    {
        Scale = reader.ReadDouble();
        if (Scale == 0)
            return;
        reader.ReadExactly(Tree.Bytes);
        reader.ReadExactly(Rest.Bytes);
        reader.ReadExactly(HalfCosts.Bytes);
        reader.ReadExactly(PointCosts.Bytes);
        reader.ReadExactly(Priced.Bytes);
    }
}
