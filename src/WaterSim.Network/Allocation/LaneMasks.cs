using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Arithmetic that applies in some lanes of a vector only. A mask has all ones in those lanes, and zeros in the others.
/// </summary>
internal static class LaneMasks
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs IsZero(Longs value) => Vector.Equals(value, Longs.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs IsEven(Longs value) => IsZero(value & Longs.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs ZeroWhere(Longs mask, Longs value) => Vector.AndNot(value, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs ZeroUnless(Longs mask, Longs value) => value & mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles ZeroUnless(Longs mask, Doubles value) => value & Vector.AsVectorDouble(mask);

    // All ones is -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs IncrementWhere(Longs mask, Longs value) => value - mask;

    // In two's complement, -x is ~x + 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs NegateWhere(Longs mask, Longs value) => IncrementWhere(mask, value ^ mask);

    // A double's sign is its top bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles NegateWhere(Longs mask, Doubles value) => value ^ Vector.AsVectorDouble(mask << 63);
}
