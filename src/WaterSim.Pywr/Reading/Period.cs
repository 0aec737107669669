namespace WaterSim.Pywr.Reading;

/// <summary>Some days in a row.</summary>
internal readonly record struct Period(DateOnly First, int Days)
{
    public const int DaysInWeek = 7;

    public DateOnly Last => First.AddDays(Days - 1);

    public DateOnly DayAfter => Last.AddDays(1);

    public static Period WeekEnding(DateOnly last) => new(last.AddDays(1 - DaysInWeek), DaysInWeek);

    public static Period MonthOf(DateOnly day) =>
        new(new DateOnly(day.Year, day.Month, 1), DateTime.DaysInMonth(day.Year, day.Month));

    public static Period YearOf(DateOnly day) =>
        new(new DateOnly(day.Year, 1, 1), DateTime.IsLeapYear(day.Year) ? 366 : 365);
}
