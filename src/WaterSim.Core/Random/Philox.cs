using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaterSim.Core.Random;

/// <summary>Philox4x32-10, from Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers: As Easy as 1, 2, 3".</summary>
internal static class Philox
{
    private const ulong FirstMultiplier = 0xD2511F53;
    private const ulong SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9;
    private const uint SecondKeyStep = 0xBB67AE85;
    private const int Rounds = 10;
    private const int WordLength = 32;

    /// <summary>The 128 bits for one counter. Words are packed least significant first.</summary>
    public static (ulong Low, ulong High) Block(ulong key, ulong counterLow, ulong counterHigh)
    {
        var (low, high) = Blocks(key, new Vector<ulong>(counterLow), counterHigh);
        return (low[0], high[0]);
    }

    /// <summary>
    /// One block in each lane. A 32-bit word sits in the low half of a lane; the high half holds rubbish until the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<ulong> Low, Vector<ulong> High) Blocks(ulong key, Vector<ulong> counterLow, ulong counterHigh)
    {
        // The paper's four words of counter and two of key.
        var w0 = counterLow;
        var w1 = counterLow >>> WordLength;
        var w2 = new Vector<ulong>(counterHigh);
        var w3 = new Vector<ulong>(counterHigh >> WordLength);
        var k0 = new Vector<ulong>(key);
        var k1 = new Vector<ulong>(key >> WordLength);
        for (int round = 0; round < Rounds; round++)
        {
            var first = MultiplyLowHalves(w0, new Vector<ulong>(FirstMultiplier));
            var second = MultiplyLowHalves(w2, new Vector<ulong>(SecondMultiplier));
            w0 = (second >>> WordLength) ^ w1 ^ k0;
            w2 = (first >>> WordLength) ^ w3 ^ k1;
            w1 = second;
            w3 = first;
            k0 += new Vector<ulong>(FirstKeyStep);
            k1 += new Vector<ulong>(SecondKeyStep);
        }

        var lowHalf = new Vector<ulong>(uint.MaxValue);
        return ((w0 & lowHalf) | (w1 << WordLength), (w2 & lowHalf) | (w3 << WordLength));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> MultiplyLowHalves(Vector<ulong> word, Vector<ulong> multiplier)
    {
        if (Avx512F.IsSupported && Vector<ulong>.Count == 8)
            return Avx512F.Multiply(word.AsVector512().AsUInt32(), multiplier.AsVector512().AsUInt32()).AsVector();
        if (Avx2.IsSupported && Vector<ulong>.Count == 4)
            return Avx2.Multiply(word.AsVector256().AsUInt32(), multiplier.AsVector256().AsUInt32()).AsVector();
        return (word & new Vector<ulong>(uint.MaxValue)) * multiplier;
    }
}
