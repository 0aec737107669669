namespace WaterSim.Network.Reading;

/// <summary>What kind of number a key takes.</summary>
/// <param name="RangeInWords">Completes "it must be ...".</param>
internal sealed record Quantity(double Low, double High, string RangeInWords)
{
    public const double MaxSize = 1e100;

    public static Quantity Any { get; } = new(-MaxSize, MaxSize, "between -1e100 and 1e100");

    public static Quantity NotNegative { get; } = new(0, MaxSize, "from 0 to 1e100");

    public static Quantity Share { get; } = new(0, 1, "a share from 0 to 1");

    public static Quantity Volume { get; } = NotNegative with { IsVolume = true };

    public static Quantity Flow { get; } = Volume with { IsFlow = true };

    public static Quantity SignedFlow { get; } = Any with { IsVolume = true, IsFlow = true };

    /// <summary>Whether it may be written with a unit of volume.</summary>
    public bool IsVolume { get; private init; }

    /// <summary>Whether it is a volume in a step, which may be written as a rate.</summary>
    public bool IsFlow { get; private init; }
}
