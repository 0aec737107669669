using System.Numerics;
using System.Runtime.CompilerServices;

namespace WaterSim.Core.Numerics;

/// <summary>
/// Elementary functions with the same bits on every processor and at every vector width, which <see cref="Math"/> does
/// not promise. They use only correctly rounded operations, and no fused multiply-add.
/// </summary>
public static class PortableMath
{
    // ln 2 in two parts, the first short enough that whole multiples of it are exact.
    private const double Ln2High = 6.93147180369123816490e-01,
        Ln2Low = 1.90821492927058770002e-10;

    // Adding 1.5 * 2^52 rounds to a whole number and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    /// <summary>e to the power <paramref name="x"/>.</summary>
    public static double Exp(double x) => Exp(new Vector<double>(x))[0];

    /// <summary>The natural logarithm.</summary>
    public static double Log(double x) => Log(new Vector<double>(x))[0];

    /// <summary>
    /// <paramref name="x"/> to the power <paramref name="y"/>. Small whole powers are plain products.
    /// </summary>
    public static double Pow(double x, double y)
    {
        bool whole = double.IsInteger(y);
        if (whole && Math.Abs(y) <= 64)
        {
            double product = 1;
            for (int n = (int)Math.Abs(y); n > 0; n >>= 1, x *= x)
                product *= (n & 1) == 1 ? x : 1;
            return y < 0 ? 1 / product : product;
        }

        if (y == 0.5)
            return Math.Sqrt(x);
        double size = Exp(y * Log(whole ? Math.Abs(x) : x));
        return x < 0 && double.IsOddInteger(y) ? -size : size;
    }

    /// <summary>Replaces each value with its exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Span<double> values)
    {
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
            Exp(new Vector<double>(values[i..])).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Exp(values[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Exp(Vector<double> x)
    {
        // Past these bounds the result is 0 or infinite. The comparisons let NaN through.
        x = Vector.ConditionalSelect(Vector.LessThan(x, Of(-746)), Of(-746), x);
        x = Vector.ConditionalSelect(Vector.GreaterThan(x, Of(710)), Of(710), x);

        var shifted = (x * 1.4426950408889634) + Of(Rounder);
        var n = shifted - Of(Rounder);
        var r = x - (n * Ln2High) - (n * Ln2Low);

        // Taylor's series to r^13, grouped so that the terms do not wait for each other.
        Vector<double> r2 = r * r,
            r4 = r2 * r2;
        var low = Line(r, 1.0 / 2, 1.0 / 6) + (r2 * Line(r, 1.0 / 24, 1.0 / 120));
        var middle = Line(r, 1.0 / 720, 1.0 / 5040) + (r2 * Line(r, 1.0 / 40320, 1.0 / 362880));
        var high = Line(r, 1.0 / 3628800, 1.0 / 39916800) + (r2 * Line(r, 1.0 / 479001600, 1.0 / 6227020800));
        var series = Of(1) + (r + (r2 * (low + (r4 * (middle + (r4 * high))))));

        // 2^n in two factors, since n itself may be outside the range of an exponent.
        var biased = Vector.AsVectorUInt64(shifted) - Vector.AsVectorUInt64(Of(Rounder)) + new Vector<ulong>(2 * 1023);
        var half = biased >>> 1;
        return series * Vector.AsVectorDouble(half << 52) * Vector.AsVectorDouble((biased - half) << 52);
    }

    internal static Vector<double> Log(Vector<double> x)
    {
        var subnormal = Vector.LessThan(x, Of(2.2250738585072014e-308));
        var log =
            LogOfNormal(Vector.ConditionalSelect(subnormal, x * (1L << 54), x))
            - Vector.ConditionalSelect(subnormal, Of(54 * (Ln2High + Ln2Low)), Of(0));

        log = Vector.ConditionalSelect(Vector.Equals(x, Of(double.PositiveInfinity)), x, log);
        log = Vector.ConditionalSelect(Vector.Equals(x, Of(0)), Of(double.NegativeInfinity), log);
        return Vector.ConditionalSelect(Vector.GreaterThanOrEqual(x, Of(0)), log, Of(double.NaN));
    }

    /// <summary>The logarithm of numbers known to be positive, finite and not subnormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> LogOfNormal(Vector<double> x)
    {
        // x = m * 2^n, with m between the square roots of 1/2 and 2.
        const ulong RootHalf = 0x3FE6A09E667F3BCD,
            One = 0x3FF0000000000000,
            Fraction = 0x000FFFFFFFFFFFFF;
        var bits = Vector.AsVectorUInt64(x) + new Vector<ulong>(One - RootHalf);
        var n = Vector.AsVectorDouble((bits >>> 52) + Vector.AsVectorUInt64(Of(Rounder))) - Of(Rounder + 1023);
        var f = Vector.AsVectorDouble((bits & new Vector<ulong>(Fraction)) + new Vector<ulong>(RootHalf)) - Of(1);

        // log m = 2 atanh s = f - s (f - tail), where the tail is the rest of that series over s.
        Vector<double> s = f / (Of(2) + f),
            z = s * s,
            z2 = z * z,
            z4 = z2 * z2;
        var low = Line(z, 2.0 / 3, 2.0 / 5) + (z2 * Line(z, 2.0 / 7, 2.0 / 9));
        var middle = Line(z, 2.0 / 11, 2.0 / 13) + (z2 * Line(z, 2.0 / 15, 2.0 / 17));
        var tail = z * (low + (z4 * (middle + (z4 * Line(z, 2.0 / 19, 2.0 / 21)))));
        return (n * Ln2High) + (f - ((s * (f - tail)) - (n * Ln2Low)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Line(Vector<double> x, double intercept, double slope) =>
        Of(intercept) + (x * slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Of(double value) => new(value);
}
