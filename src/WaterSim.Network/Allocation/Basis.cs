using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>All that the <see cref="DualSimplex"/> carries from one step of a replication to the next.</summary>
internal sealed class Basis(int nodes, int edges, LaneCosts costs)
{
    /// <summary>By node, with the ground last.</summary>
    public PinnedArray<TreeNode> Tree { get; } = new(nodes + 1);

    /// <summary>For each edge, the breakpoint where it rests, or <see cref="FlowGraph.InTree"/>.</summary>
    public PinnedArray<int> RestingPoints { get; } = new(edges);

    /// <summary>For each half of a resting edge, the cost of a unit along it.</summary>
    public PinnedArray<long> HalfCosts { get; } = new(2 * edges);

    public LaneCosts Costs => costs;

    public void Save(BinaryWriter writer)
    {
        costs.Save(writer);
        if (!costs.AreSet)
            return;
        writer.Write(Tree.Bytes);
        writer.Write(RestingPoints.Bytes);
        writer.Write(HalfCosts.Bytes);
    }

    public void Restore(BinaryReader reader)
    {
        costs.Restore(reader);
        if (!costs.AreSet)
            return;
        reader.ReadExactly(Tree.Bytes);
        reader.ReadExactly(RestingPoints.Bytes);
        reader.ReadExactly(HalfCosts.Bytes);
    }
}
