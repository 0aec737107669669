namespace WaterSim.Ecosystem.Economies;

/// <summary>
/// Where a path's conditions stand in the row of numbers that formulas read: the date, the discount factors, and then
/// these four groups.
/// </summary>
internal sealed record ConditionSlots(int Parameters, int Factors, int Sites, int Profiles)
{
    /// <summary>From 1.</summary>
    public const int Month = 0;

    /// <summary>From 1.</summary>
    public const int Year = 1;

    /// <summary>The present value of 1 spent in this step.</summary>
    public const int SpendingDiscount = 2;

    /// <summary>The present value of 1 earned in this step, which in the last year may recur for ever.</summary>
    public const int EarningsDiscount = 3;

    public const int FirstParameter = 4;

    public int FirstFactor => FirstParameter + Parameters;

    public int FirstSite => FirstFactor + Factors;

    public int FirstProfile => FirstSite + Sites;

    public int Count { get; } = FirstParameter + Parameters + Factors + Sites + Profiles;

    /// <summary>Of a step's earnings, less its spending on investment.</summary>
    public static double PresentValue(ReadOnlySpan<double> slots, double earned, double spent) =>
        (slots[EarningsDiscount] * earned) - (slots[SpendingDiscount] * spent);
}
