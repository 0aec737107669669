using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Programs;

/// <summary>
/// The operations that <see cref="Vector"/> lacks, or does differently from one processor to another.
/// </summary>
internal static class Lanewise
{
    // Spelt out, because the hardware's own minimum treats NaN and -0 differently on x64 and Arm.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.LessThan<double>(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.GreaterThan<double>(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Fill(Lanes amount, Lanes start, Lanes end, Lanes size) =>
        Vector.ConditionalSelect(
            Vector.LessThan<double>(amount, end),
            Min(Max(amount - start, Lanes.Zero), size),
            size
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Spread(Lanes value, Lanes a, Lanes b) =>
        Vector.ConditionalSelect(Vector.IsNaN(a) | Vector.IsNaN(b), new Lanes(double.NaN), value);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Exp(Lanes x) => PortableMath.Exp(x);

    public static Lanes Power(Lanes x, Lanes y)
    {
        Span<double> powers = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < powers.Length; lane++)
            powers[lane] = PortableMath.Pow(x[lane], y[lane]);
        return new Lanes(powers);
    }
}
