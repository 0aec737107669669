using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Compiler;

/// <summary>
/// The opcodes that <see cref="Vector"/> lacks, or does differently from one processor to another.
/// </summary>
internal static class Lanewise
{
    // Spelt out, because the hardware's own minimum treats NaN and -0 differently on x64 and Arm.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.LessThan<double>(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.GreaterThan<double>(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes PartBetween(Lanes amount, Lanes start, Lanes end, Lanes size)
    {
        var part = Min(Max(amount - start, Lanes.Zero), size);
        return Vector.ConditionalSelect(Vector.LessThan<double>(amount, end), part, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes UnlessNaN(Lanes value, Lanes a, Lanes b) =>
        Vector.ConditionalSelect(Vector.IsNaN(a) | Vector.IsNaN(b), new Lanes(double.NaN), value);
}
