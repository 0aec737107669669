using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>A date as written, not yet checked. A month or day of 0 was not given.</summary>
internal readonly record struct WrittenDate(int Year, int Month = 0, int Day = 0)
{
    private const int MaxYear = 999_999;

    /// <summary>
    /// Day and month were both numbers before the year. The first is kept as the day until the whole column has been
    /// seen.
    /// </summary>
    public bool IsUnordered { get; init; }

    /// <summary>Written with points, which always puts the day first.</summary>
    public bool IsDotted { get; init; }

    /// <summary>Whether the year has two digits, and so no century.</summary>
    public bool HasShortYear { get; init; }

    /// <summary>Seconds since midnight.</summary>
    public int Time { get; init; }

    /// <summary>With the month read first, if the order is open.</summary>
    public WrittenDate Swapped => IsUnordered ? this with { Month = Day, Day = Month } : this;

    public bool Exists =>
        Year is >= 1 and <= MaxYear && Month <= 12 && Day <= Gregorian.DaysInMonth(Year, Math.Max(1, Month));

    /// <summary>The <see cref="Gregorian.DayNumber"/> of its first day.</summary>
    public long DayNumber => Gregorian.DayNumber(Year, Math.Max(1, Month), Math.Max(1, Day));
}
