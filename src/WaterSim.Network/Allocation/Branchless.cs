using System.Runtime.CompilerServices;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Choices made by arithmetic, for the places in a pivot where a branch could not be predicted. A bit is 0 or 1, and a
/// mask is all zeros or all ones.
/// </summary>
internal static class Branchless
{
    private static ReadOnlySpan<double> Signs => [1, -1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bit(bool condition) => condition ? 1 : 0;

    /// <summary>1 for a bit of 0, and -1 for a bit of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sign(int bit) => 1 - (2 * bit);

    /// <inheritdoc cref="Sign"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RealSign(int bit) => Signs[bit];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskIfNegative(long value) => value >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsEitherNegative(long a, long b) => (a | b) < 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Select(long mask, long ifSet, long otherwise) => otherwise ^ ((otherwise ^ ifSet) & mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int Second) SwapIf(int bit, int first, int second)
    {
        int difference = (first ^ second) & -bit;
        return (first ^ difference, second ^ difference);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint WithoutLowestBit(uint bits) => bits & (bits - 1);
}
