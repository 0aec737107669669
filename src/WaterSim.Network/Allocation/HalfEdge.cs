using System.Runtime.CompilerServices;

namespace WaterSim.Network.Allocation;

/// <summary>An edge taken in one direction, as a number: 2e runs from e's tail to its head, and 2e + 1 back.</summary>
internal static class HalfEdge
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Forward(int edge) => 2 * edge;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Backward(int edge) => (2 * edge) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EdgeOf(int half) => half >> 1;

    /// <summary>0 forward, 1 backward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DirectionOf(int half) => half & 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsForward(int half) => DirectionOf(half) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Reverse(int half) => half ^ 1;

    /// <param name="bit">1 to reverse it, 0 to leave it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReverseIf(int bit, int half) => half ^ bit;

    /// <summary>An edge's net flow as seen along one of its halves, or the reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Along(int half, double flow) => flow * Branchless.RealSign(DirectionOf(half));
}
