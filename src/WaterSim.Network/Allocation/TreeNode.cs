using System.Runtime.CompilerServices;

namespace WaterSim.Network.Allocation;

/// <summary>A node's place in the spanning tree of a <see cref="DualSimplex"/>.</summary>
internal struct TreeNode
{
    /// <summary>The cost of one more unit of water here.</summary>
    public long Potential;

    public int Parent;

    /// <summary>The half-edge that leads to the parent.</summary>
    public int Half;

    /// <summary>The breakpoint of that edge at which the flow to the parent is lowest.</summary>
    public int LowPoint;

    /// <summary>The one at which it is highest. This field must follow <see cref="LowPoint"/>.</summary>
    public int HighPoint;

    /// <summary>Its neighbours in a circular preorder of the tree.</summary>
    public int Next;
    public int Previous;

    /// <summary>The nodes in its subtree, itself included.</summary>
    public int Size;

    /// <summary>Whether no segment joins it to the ground, so that its potential is arbitrary.</summary>
    public readonly bool IsFloating => LowPoint == HighPoint;

    /// <summary>
    /// The low point if its subtree is short of water (1), and the high point if it has too much (0).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ViolatedPoint(int isShort) => Unsafe.Add(ref LowPoint, 1 - isShort);
}
