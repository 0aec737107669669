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
    // The paper's SPLIT1, SPLIT2 and CONST2. It has one rational function for the centre, and two for the tails.
    private const double Central = 0.425;
    private const double FarTailDepth = 5;
    private const double NearTailDepth = 1.6;

    private const int ChunkLength = 256;
    private const int MaxLanes = 8;

    /// <param name="p">Strictly between 0 and 1.</param>
    public static double Of(double p)
    {
        var inAllLanes = new Vector<double>(p);
        return Math.Abs(p - 0.5) <= Central ? Middle(inAllLanes)[0] : Tail(inAllLanes)[0];
    }

    /// <summary>Replaces each probability with its quantile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<double> values)
    {
        // Fills the lanes after the last value of the tails.
        const double AnyTailProbability = 0.01;

        // Few values need the costly tail formula, so those are gathered into full vectors of their own.
        Span<double> tails = stackalloc double[ChunkLength + MaxLanes];
        Span<int> places = stackalloc int[ChunkLength + 1];
        int lanes = Vector<double>.Count;
        while (values.Length >= lanes)
        {
            var chunk = values[..Math.Min(ChunkLength, values.Length / lanes * lanes)];
            int tailCount = GatherTails(chunk, tails, places);
            for (int i = 0; i < chunk.Length; i += lanes)
                Middle(new Vector<double>(chunk[i..])).CopyTo(chunk[i..]);

            new Vector<double>(AnyTailProbability).CopyTo(tails[tailCount..]);
            for (int i = 0; i < tailCount; i += lanes)
                Tail(new Vector<double>(tails[i..])).CopyTo(tails[i..]);
            for (int i = 0; i < tailCount; i++)
                chunk[places[i]] = tails[i];

            values = values[chunk.Length..];
        }

        foreach (ref double value in values)
            value = Of(value);
    }

    /// <summary>Copies out the probabilities that lie in a tail, with their positions, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int GatherTails(ReadOnlySpan<double> probabilities, Span<double> tails, Span<int> places)
    {
        // Every value is written, and one from the centre is overwritten by the next. A branch could not be predicted.
        int count = 0;
        for (int i = 0; i < probabilities.Length; i++)
        {
            tails[count] = probabilities[i];
            places[count] = i;
            count += Math.Abs(probabilities[i] - 0.5) > Central ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Middle(Vector<double> p)
    {
        var q = p - new Vector<double>(0.5);
        var r = new Vector<double>(Central * Central) - (q * q);
        return q
            * Polynomial(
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
            / Polynomial(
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
        var isLower = Vector.LessThan(p, new Vector<double>(0.5));
        var tailArea = Vector.ConditionalSelect(isLower, p, Vector<double>.One - p);
        var depth = Vector.SquareRoot(-LogOfNormal(tailArea));
        var r = depth - new Vector<double>(NearTailDepth);
        var z =
            Polynomial(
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
            / Polynomial(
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

        var isFar = Vector.GreaterThan(depth, new Vector<double>(FarTailDepth));
        if (isFar != Vector<long>.Zero)
            z = Vector.ConditionalSelect(isFar, FarTail(depth - new Vector<double>(FarTailDepth)), z);
        return Vector.ConditionalSelect(isLower, -z, z);
    }

    private static Vector<double> FarTail(Vector<double> r) =>
        Polynomial(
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
        / Polynomial(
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

    /// <summary>c0 + c1 x + ... + c7 x^7, by Estrin's scheme, whose terms do not wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Polynomial(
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
