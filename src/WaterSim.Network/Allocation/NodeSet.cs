using System.Numerics;
using System.Runtime.CompilerServices;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A set of a small graph's nodes as the bits of a word, or one such set in each lane. Node 0 is the sign bit and the
/// others follow downwards, so a loop can test each in turn by the sign. The ground is in no set.
/// </summary>
internal static class NodeSet
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Of(int node) => long.MinValue >>> node;

    /// <summary>1 if a set does not hold a node, and 0 if it does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ExcludesBit(long set, int node) => (~set << node) >>> 63;

    /// <summary>A mask of the lanes where a set holds none of some nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs Excludes(Longs set, Longs nodes) => Vector.Equals(set & nodes, Longs.Zero);

    /// <summary>A mask of the lanes where a set holds its first node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs HoldsFirst(Longs set) => Vector.LessThan(set, Longs.Zero);

    /// <summary>Drops the first node, so that the next one is first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs WithoutFirst(Longs set) => set + set;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs ComplementWhere(Longs mask, Longs set) => set ^ mask;

    /// <summary>Takes out those of some nodes that a set holds, and puts in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs Toggle(Longs set, Longs nodes) => set ^ nodes;
}
