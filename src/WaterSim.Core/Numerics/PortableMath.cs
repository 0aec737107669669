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
    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;
    private const double InverseLn2 = 1.4426950408889634;

    // Adding 1.5 * 2^52 rounds to a whole number and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    // Past these arguments, the exponential is 0 or infinite.
    private const double MinExpArgument = -746;
    private const double MaxExpArgument = 710;

    private const int MaxPowerByProducts = 64;

    /// <summary>e to the power <paramref name="x"/>.</summary>
    public static double Exp(double x) => Exp(new Vector<double>(x))[0];

    /// <summary>The natural logarithm.</summary>
    public static double Log(double x) => Log(new Vector<double>(x))[0];

    /// <summary>The logarithm of 1 + <paramref name="x"/>, with all its digits however small that is.</summary>
    public static double Log1p(double x) => Log1p(new Vector<double>(x))[0];

    /// <summary>e to the power <paramref name="x"/>, less 1, with all its digits however small that is.</summary>
    public static double Expm1(double x)
    {
        // Past this the 1 is lost in rounding, or is all that is left.
        const double MaxCancelling = 40;

        double power = Exp(x);
        if (power == 1)
            return x;
        if (Math.Abs(x) > MaxCancelling)
            return power - 1;

        // Kahan's way: the rounding of the power cancels in the ratio.
        return (power - 1) * (x / Log(power));
    }

    /// <summary>
    /// <paramref name="x"/> to the power <paramref name="y"/>. Small whole powers are plain products.
    /// </summary>
    public static double Pow(double x, double y)
    {
        bool isWhole = double.IsInteger(y);
        if (isWhole && Math.Abs(y) <= MaxPowerByProducts)
        {
            double product = PowerBySquaring(x, (int)Math.Abs(y));
            return y < 0 ? 1 / product : product;
        }

        if (y == 0.5)
            return Math.Sqrt(x);

        double magnitude = Exp(y * Log(isWhole ? Math.Abs(x) : x));
        return x < 0 && double.IsOddInteger(y) ? -magnitude : magnitude;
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
        // These comparisons let NaN through.
        x = Vector.ConditionalSelect(Vector.LessThan(x, All(MinExpArgument)), All(MinExpArgument), x);
        x = Vector.ConditionalSelect(Vector.GreaterThan(x, All(MaxExpArgument)), All(MaxExpArgument), x);

        // x = n ln 2 + r, with n whole and r small, so that exp x = 2^n exp r.
        var shifted = (x * InverseLn2) + All(Rounder);
        var n = shifted - All(Rounder);
        var r = x - (n * Ln2High) - (n * Ln2Low);

        // Taylor's series to r^13, grouped so that the terms do not wait for each other.
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Line(r, 1.0 / 2, 1.0 / 6) + (r2 * Line(r, 1.0 / 24, 1.0 / 120));
        var middle = Line(r, 1.0 / 720, 1.0 / 5040) + (r2 * Line(r, 1.0 / 40320, 1.0 / 362880));
        var high = Line(r, 1.0 / 3628800, 1.0 / 39916800) + (r2 * Line(r, 1.0 / 479001600, 1.0 / 6227020800));
        var series = All(1) + (r + (r2 * (low + (r4 * (middle + (r4 * high))))));

        // 2^n in two factors, since n itself may be outside the range of an exponent.
        var nAsInteger = Vector.AsVectorUInt64(shifted) - Vector.AsVectorUInt64(All(Rounder));
        var bothExponents = nAsInteger + new Vector<ulong>(2 * DoubleBits.ExponentBias);
        var firstExponent = bothExponents >>> 1;
        return series * PowerOfTwo(firstExponent) * PowerOfTwo(bothExponents - firstExponent);
    }

    internal static Vector<double> Log(Vector<double> x)
    {
        // A subnormal number is scaled up by a power of two, whose logarithm is then taken off.
        const int Doublings = 54;
        var isSubnormal = Vector.LessThan(x, All(DoubleBits.MinNormal));
        var scaled = Vector.ConditionalSelect(isSubnormal, x * (1L << Doublings), x);
        var logOfScale = Vector.ConditionalSelect(isSubnormal, All(Doublings * (Ln2High + Ln2Low)), All(0));
        var log = LogOfNormal(scaled) - logOfScale;

        log = Vector.ConditionalSelect(Vector.Equals(x, All(double.PositiveInfinity)), x, log);
        log = Vector.ConditionalSelect(Vector.Equals(x, All(0)), All(double.NegativeInfinity), log);
        return Vector.ConditionalSelect(Vector.GreaterThanOrEqual(x, All(0)), log, All(double.NaN));
    }

    // Goldberg, "What Every Computer Scientist Should Know About Floating-Point Arithmetic", Theorem 4.
    internal static Vector<double> Log1p(Vector<double> x)
    {
        var sum = All(1) + x;
        var corrected = Log(sum) * (x / (sum - All(1)));
        var isItself = Vector.Equals(sum, All(1)) | Vector.Equals(x, All(double.PositiveInfinity));
        return Vector.ConditionalSelect(isItself, x, corrected);
    }

    /// <summary>The logarithm of numbers known to be positive, finite and not subnormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> LogOfNormal(Vector<double> x)
    {
        // x = m * 2^n, with m between the square roots of 1/2 and 2. The offset makes the exponent step up at those
        // roots, and not at the powers of two.
        const ulong RootHalf = 0x3FE6A09E667F3BCD;
        var bits = Vector.AsVectorUInt64(x) + new Vector<ulong>(DoubleBits.One - RootHalf);
        var biasedExponent = bits >>> DoubleBits.FractionLength;
        var shifted = Vector.AsVectorDouble(biasedExponent + Vector.AsVectorUInt64(All(Rounder)));
        var n = shifted - All(Rounder + DoubleBits.ExponentBias);
        var fraction = bits & new Vector<ulong>(DoubleBits.FractionMask);
        var m = Vector.AsVectorDouble(fraction + new Vector<ulong>(RootHalf));

        // log m = 2 atanh s = f - s (f - tail), where the tail is the rest of that series over s.
        var f = m - All(1);
        var s = f / (All(2) + f);
        var z = s * s;
        var z2 = z * z;
        var z4 = z2 * z2;
        var low = Line(z, 2.0 / 3, 2.0 / 5) + (z2 * Line(z, 2.0 / 7, 2.0 / 9));
        var middle = Line(z, 2.0 / 11, 2.0 / 13) + (z2 * Line(z, 2.0 / 15, 2.0 / 17));
        var tail = z * (low + (z4 * (middle + (z4 * Line(z, 2.0 / 19, 2.0 / 21)))));
        return (n * Ln2High) + (f - ((s * (f - tail)) - (n * Ln2Low)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Line(Vector<double> x, double intercept, double slope) =>
        All(intercept) + (x * slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PowerBySquaring(double x, int exponent)
    {
        double product = 1;
        while (exponent > 0)
        {
            if (int.IsOddInteger(exponent))
                product *= x;
            x *= x;
            exponent /= 2;
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<ulong> biasedExponent) =>
        Vector.AsVectorDouble(biasedExponent << DoubleBits.FractionLength);

    /// <summary>The same value in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> All(double value) => new(value);
}
