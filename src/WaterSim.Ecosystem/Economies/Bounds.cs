namespace WaterSim.Ecosystem.Economies;

/// <summary>The values that one of an economy's numbers may take.</summary>
/// <param name="Words">Completes "it must be ...".</param>
internal sealed record Bounds(double Min, double Max, string Words)
{
    // Products of a few such numbers are still finite.
    private const double MaxSize = 1e60;

    public static Bounds Any { get; } = new(-MaxSize, MaxSize, "a number of at most 60 digits");

    public static Bounds NotNegative { get; } = new(0, MaxSize, "0 or more");

    public static Bounds Positive { get; } = new(1 / MaxSize, MaxSize, "above 0");

    public static Bounds Share { get; } = new(0, 1, "from 0 to 1");

    public bool Contain(double value) => value >= Min && value <= Max;
}
