using System.Runtime.CompilerServices;

namespace WaterSim.Network.Allocation;

/// <summary>What it costs to move an edge's flow away from one of its breakpoints.</summary>
internal struct PointCost
{
    /// <summary>The cost of a unit more: the slope of the segment above.</summary>
    public long Up;

    /// <summary>
    /// The cost of a unit less: minus the slope of the segment below. This field must follow <see cref="Up"/>.
    /// </summary>
    public long Down;

    /// <summary>The cost of a unit along one of the edge's halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Along(int half) => Unsafe.Add(ref Up, HalfEdge.DirectionOf(half));
}
