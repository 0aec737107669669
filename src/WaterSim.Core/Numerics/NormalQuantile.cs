using System.Numerics;
using System.Runtime.CompilerServices;
using static WaterSim.Core.Numerics.PortableMath;

namespace WaterSim.Core.Numerics;

/// <summary>
/// The inverse of the standard normal distribution, to about 1e-16: Wichura, "Algorithm AS 241: The Percentage Points
/// of the Normal Distribution".
/// </summary>
internal static class NormalQuantile
{
    private const double Central = 0.425;
    private const int Chunk = 256,
        MaxLanes = 8;

    /// <param name="p">Strictly between 0 and 1.</param>
    public static double Of(double p) =>
        (Math.Abs(p - 0.5) <= Central ? Middle(new Vector<double>(p)) : Tail(new Vector<double>(p)))[0];

    /// <summary>Replaces each probability with its quantile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<double> values)
    {
        // Few values need the costly tail formula, so those are gathered into full vectors of their own.
        Span<double> tails = stackalloc double[Chunk + MaxLanes];
        Span<int> places = stackalloc int[Chunk + 1];
        int lanes = Vector<double>.Count;
        while (values.Length >= lanes)
        {
            var chunk = values[..Math.Min(Chunk, values.Length / lanes * lanes)];
            int count = 0;
            for (int i = 0; i < chunk.Length; i++)
            {
                (tails[count], places[count]) = (chunk[i], i);
                count += Math.Abs(chunk[i] - 0.5) > Central ? 1 : 0;
            }

            for (int i = 0; i < chunk.Length; i += lanes)
                Middle(new Vector<double>(chunk[i..])).CopyTo(chunk[i..]);
            new Vector<double>(0.01).CopyTo(tails[count..]);
            for (int i = 0; i < count; i += lanes)
                Tail(new Vector<double>(tails[i..])).CopyTo(tails[i..]);
            for (int i = 0; i < count; i++)
                chunk[places[i]] = tails[i];
            values = values[chunk.Length..];
        }

        foreach (ref double value in values)
            value = Of(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Middle(Vector<double> p)
    {
        var q = p - new Vector<double>(0.5);
        var r = new Vector<double>(Central * Central) - (q * q);
        return q
            * Septic(
                r,
                3.3871328727963666080,
                133.14166789178437745,
                1971.5909503065514427,
                13731.693765509461125,
                45921.953931549871457,
                67265.770927008700853,
                33430.575583588128105,
                2509.0809287301226727
            )
            / Septic(
                r,
                1,
                42.313330701600911252,
                687.18700749205790830,
                5394.1960214247511077,
                21213.794301586595867,
                39307.895800092710610,
                28729.085735721942674,
                5226.4952788528545610
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Tail(Vector<double> p)
    {
        var lower = Vector.LessThan(p, new Vector<double>(0.5));
        var depth = Vector.SquareRoot(-LogOfNormal(Vector.ConditionalSelect(lower, p, Vector<double>.One - p)));
        var r = depth - new Vector<double>(1.6);
        var z =
            Septic(
                r,
                1.42343711074968357734,
                4.63033784615654529590,
                5.76949722146069140550,
                3.64784832476320460504,
                1.27045825245236838258,
                0.241780725177450611770,
                2.27238449892691845833e-2,
                7.74545014278341407640e-4
            )
            / Septic(
                r,
                1,
                2.05319162663775882187,
                1.67638483018380384940,
                0.689767334985100004550,
                0.148103976427480074590,
                1.51986665636164571966e-2,
                5.47593808499534494600e-4,
                1.05075007164441684324e-9
            );

        var far = Vector.GreaterThan(depth, new Vector<double>(5));
        if (far != Vector<long>.Zero)
            z = Vector.ConditionalSelect(far, FarTail(depth - new Vector<double>(5)), z);
        return Vector.ConditionalSelect(lower, -z, z);
    }

    private static Vector<double> FarTail(Vector<double> r) =>
        Septic(
            r,
            6.65790464350110377720,
            5.46378491116411436990,
            1.78482653991729133580,
            0.296560571828504891230,
            2.65321895265761230930e-2,
            1.24266094738807843860e-3,
            2.71155556874348757815e-5,
            2.01033439929228813265e-7
        )
        / Septic(
            r,
            1,
            0.599832206555887937690,
            0.136929880922735805310,
            1.48753612908506148525e-2,
            7.86869131145613259100e-4,
            1.84631831751005468180e-5,
            1.42151175831644588870e-7,
            2.04426310338993978564e-15
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Septic(
        Vector<double> x,
        double c0,
        double c1,
        double c2,
        double c3,
        double c4,
        double c5,
        double c6,
        double c7
    )
    {
        var square = x * x;
        return Line(x, c0, c1)
            + (square * Line(x, c2, c3))
            + (square * square * (Line(x, c4, c5) + (square * Line(x, c6, c7))));
    }
}
