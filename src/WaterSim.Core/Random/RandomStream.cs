using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Numerics;

namespace WaterSim.Core.Random;

/// <summary>
/// An endless sequence of random numbers, read by position. It has no state. Use each position once, as a uniform or as
/// a normal.
/// </summary>
public readonly record struct RandomStream
{
    private readonly ulong key,
        owner,
        channel;

    internal RandomStream(ulong key, ulong owner, ulong channel) =>
        (this.key, this.owner, this.channel) = (key, owner, channel);

    /// <summary>64 random bits, such as a seed for another generator.</summary>
    public ulong Bits(long position)
    {
        var (low, high) = Philox.Block(key, channel + (ulong)(position >> 1), owner);
        return (position & 1) == 0 ? low : high;
    }

    /// <summary>A number strictly between 0 and 1.</summary>
    public double Uniform(long position) => ToUniform(new Vector<ulong>(Bits(position)))[0];

    /// <summary>A standard normal number.</summary>
    public double Normal(long position) => NormalQuantile.Of(Uniform(position));

    /// <summary>
    /// The uniforms from <paramref name="position"/> on. Far faster than one at a time, and the same numbers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Uniform(long position, Span<double> values)
    {
        int lanes = Vector<ulong>.Count;
        int filled = 0;
        if ((position & 1) == 1 && values.Length > 0)
            values[filled++] = Uniform(position);

        var counters = new Vector<ulong>(channel + (ulong)((position + filled) >> 1)) + Vector<ulong>.Indices;
        for (; filled < values.Length; filled += 2 * lanes, counters += new Vector<ulong>((ulong)lanes))
        {
            var (low, high) = Philox.Blocks(key, counters, owner);
            Vector<double> even = ToUniform(low),
                odd = ToUniform(high);
            var next = values[filled..];
            for (int i = 0; i < 2 * lanes && i < next.Length; i++)
                next[i] = (i & 1) == 0 ? even[i >> 1] : odd[i >> 1];
        }
    }

    /// <summary>
    /// The standard normals from <paramref name="position"/> on. Far faster than one at a time, and the same numbers.
    /// </summary>
    public void Normal(long position, Span<double> values)
    {
        Uniform(position, values);
        NormalQuantile.Apply(values);
    }

    // 52 bits become a number in [1, 2), then the middle of its cell in (0, 1). Both steps are exact.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToUniform(Vector<ulong> bits) =>
        Vector.AsVectorDouble((bits >>> 12) | new Vector<ulong>(0x3FF0000000000000))
        - new Vector<double>(1 - (1.0 / (1L << 53)));
}
