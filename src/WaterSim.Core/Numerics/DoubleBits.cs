namespace WaterSim.Core.Numerics;

/// <summary>The layout of an IEEE 754 double: a sign bit, 11 bits of biased exponent, and the fraction.</summary>
internal static class DoubleBits
{
    public const int FractionLength = 52;
    public const ulong FractionMask = (1UL << FractionLength) - 1;
    public const int ExponentBias = 1023;

    /// <summary>The bits of the number 1.</summary>
    public const ulong One = (ulong)ExponentBias << FractionLength;

    /// <summary>The least positive number that has all its digits.</summary>
    public const double MinNormal = 2.2250738585072014e-308;
}
