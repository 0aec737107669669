namespace WaterSim.Pywr.Reading;

/// <summary>A day that comes every year, such as that on which a licence is renewed.</summary>
internal readonly record struct AnnualDay(int Month, int Day)
{
    public const int AnyLeapYear = 2000;

    /// <summary>Pywr numbers the days of every year as those of a leap year, from 0.</summary>
    public int Index => new DateOnly(AnyLeapYear, Month, Day).DayOfYear - 1;

    public static AnnualDay Of(DateOnly date) => new(date.Month, date.Day);

    /// <summary>Whether a date is on or after this day of its year.</summary>
    public bool HasComeBy(DateOnly date) => Of(date).Index >= Index;
}
