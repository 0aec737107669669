namespace WaterSim.Hydrology.Calendars;

/// <summary>The Gregorian calendar for any year from 1 on, where <see cref="DateOnly"/> ends at 9999.</summary>
internal static class Gregorian
{
    /// <summary>The calendar repeats itself after this many years.</summary>
    public const int CycleYears = 400;

    public const int CycleDays = 146_097;

    private const int LeapDayOfYear = 60;

    private static ReadOnlySpan<short> DaysBeforeMonth => [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

    public static bool IsLeap(long year) => year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

    public static int DaysInYear(long year) => IsLeap(year) ? 366 : 365;

    public static int DaysInMonth(long year, int month) => DaysBefore(year, month + 1) - DaysBefore(year, month);

    /// <summary>Days since 1 January of year 1, as <see cref="DateOnly.DayNumber"/> counts them.</summary>
    public static long DayNumber(long year, int month, int day) => DaysBefore(year) + DaysBefore(year, month) + day - 1;

    /// <summary>The day with a <see cref="DayNumber"/>, as a daily step.</summary>
    public static StepDate DayOf(long dayNumber)
    {
        // Leap days leave a year's start less than two days from its even share of the cycle, so one correction is
        // enough.
        long year = ((dayNumber + 2) * CycleYears / CycleDays) + 1;
        if (DaysBefore(year) > dayNumber)
            year--;

        int dayOfYear = (int)(dayNumber - DaysBefore(year)) + 1;
        int leapDays = dayOfYear >= LeapDayOfYear && IsLeap(year) ? 1 : 0;
        return StepFrom(year, dayOfYear, days: 1, season: dayOfYear - leapDays - 1);
    }

    /// <summary>The step that begins on a day of a year.</summary>
    public static StepDate StepFrom(long year, int dayOfYear, int days, int season)
    {
        // Months of 32 days give the right month or the one before.
        int month = (dayOfYear / 32) + 1;
        if (dayOfYear > DaysBefore(year, month + 1))
            month++;
        return new StepDate(year, month, dayOfYear - DaysBefore(year, month), dayOfYear, days, season);
    }

    /// <summary>The days of all earlier years.</summary>
    public static long DaysBefore(long year) =>
        (365 * (year - 1)) + ((year - 1) / 4) - ((year - 1) / 100) + ((year - 1) / 400);

    /// <summary>The days of a year's earlier months. Month 13 gives the whole year.</summary>
    public static int DaysBefore(long year, int month) =>
        DaysBeforeMonth[month - 1] + (month > 2 && IsLeap(year) ? 1 : 0);
}
