namespace WaterSim.Ecosystem.Economies;

/// <summary>
/// Where a path's conditions stand in the row of numbers that formulas read: the clock, then these four groups.
/// </summary>
internal sealed record ConditionSlots(int Parameters, int Factors, int Sites, int Profiles)
{
    /// <summary>From 1, as is <see cref="Year"/>.</summary>
    public const int Month = 0,
        Year = 1;

    /// <summary>
    /// The present value of 1 paid now, and of 1 earned now, which in the last year may recur for ever.
    /// </summary>
    public const int Discount = 2,
        Worth = 3;

    public const int FirstParameter = 4;

    public int FirstFactor => FirstParameter + Parameters;

    public int FirstSite => FirstFactor + Factors;

    public int FirstProfile => FirstSite + Sites;

    public int Count { get; } = FirstParameter + Parameters + Factors + Sites + Profiles;
}
