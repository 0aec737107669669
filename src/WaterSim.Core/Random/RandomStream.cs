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
    private readonly ulong key;

    // Philox's counter. Its high half says whose stream this is, and its low half counts blocks from the first.
    private readonly ulong owner;
    private readonly ulong firstBlock;

    internal RandomStream(ulong key, ulong owner, ulong firstBlock)
    {
        this.key = key;
        this.owner = owner;
        this.firstBlock = firstBlock;
    }

    /// <summary>64 random bits, such as a seed for another generator.</summary>
    public ulong Bits(long position)
    {
        var (low, high) = Philox.Block(key, BlockOf(position), owner);
        return long.IsEvenInteger(position) ? low : high;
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
        bool startsWithinBlock = long.IsOddInteger(position);
        if (startsWithinBlock && values.Length > 0)
            values[filled++] = Uniform(position);

        var blocks = new Vector<ulong>(BlockOf(position + filled)) + Vector<ulong>.Indices;
        while (filled < values.Length)
        {
            var (low, high) = Philox.Blocks(key, blocks, owner);
            var atEven = ToUniform(low);
            var atOdd = ToUniform(high);
            var next = values[filled..];
            for (int i = 0; i < 2 * lanes && i < next.Length; i++)
                next[i] = int.IsEvenInteger(i) ? atEven[i >> 1] : atOdd[i >> 1];

            filled += 2 * lanes;
            blocks += new Vector<ulong>((ulong)lanes);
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

    // The top bits become a number in [1, 2), then the middle of its cell in (0, 1). Both steps are exact.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToUniform(Vector<ulong> bits)
    {
        const double HalfCell = 0.5 / (1L << DoubleBits.FractionLength);
        var fraction = bits >>> (64 - DoubleBits.FractionLength);
        var fromOneToTwo = Vector.AsVectorDouble(fraction | new Vector<ulong>(DoubleBits.One));
        return fromOneToTwo - new Vector<double>(1 - HalfCell);
    }

    /// <summary>A block of 128 bits serves two positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong BlockOf(long position) => firstBlock + (ulong)(position >> 1);
}
