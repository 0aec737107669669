using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>
/// A date as written, not yet checked. A month or day of 0 was not given. One is kept for every row of a file, so its
/// parts share eight bytes. A part that is too large for its bits is kept as the largest, which no real date has.
/// </summary>
internal readonly record struct WrittenDate
{
    private const int MaxYear = 999_999;

    // Where each part begins, from the lowest bit, and where the last ends.
    private const int UnorderedBit = 0;
    private const int DottedBit = 1;
    private const int ShortYearBit = 2;
    private const int TimeBit = 3;
    private const int DayBit = 25;
    private const int MonthBit = 32;
    private const int YearBit = 39;
    private const int EndBit = 59;

    private readonly long bits;

    public WrittenDate(int year, int month = 0, int day = 0)
    {
        Year = year;
        Month = month;
        Day = day;
    }

    public int Year
    {
        get => Part(YearBit, EndBit);
        init => bits = WithPart(YearBit, EndBit, value);
    }

    public int Month
    {
        get => Part(MonthBit, YearBit);
        init => bits = WithPart(MonthBit, YearBit, value);
    }

    public int Day
    {
        get => Part(DayBit, MonthBit);
        init => bits = WithPart(DayBit, MonthBit, value);
    }

    /// <summary>Seconds since midnight. 24:00 belongs to the day that it ends.</summary>
    public int Time
    {
        get => Part(TimeBit, DayBit);
        init => bits = WithPart(TimeBit, DayBit, value);
    }

    /// <summary>
    /// Day and month were both numbers before the year. The first is kept as the day until the whole column has been
    /// seen.
    /// </summary>
    public bool IsUnordered
    {
        get => Flag(UnorderedBit);
        init => bits = WithFlag(UnorderedBit, value);
    }

    /// <summary>Written with points, which always puts the day first.</summary>
    public bool IsDotted
    {
        get => Flag(DottedBit);
        init => bits = WithFlag(DottedBit, value);
    }

    /// <summary>Whether the year has two digits, and so no century.</summary>
    public bool HasShortYear
    {
        get => Flag(ShortYearBit);
        init => bits = WithFlag(ShortYearBit, value);
    }

    /// <summary>Sorts dates and times, in any calendar.</summary>
    public long Moment => bits >> TimeBit;

    /// <summary>Sorts days, in any calendar.</summary>
    public long WholeDay => bits >> DayBit;

    /// <summary>With the month read first, if the order is open.</summary>
    public WrittenDate Swapped => IsUnordered ? this with { Month = Day, Day = Month } : this;

    public bool Exists => ExistsIn(RecordCalendar.Standard);

    /// <summary>The <see cref="Gregorian.DayNumber"/> of its first day.</summary>
    public long DayNumber => Gregorian.DayNumber(Year, Math.Max(1, Month), Math.Max(1, Day));

    public static WrittenDate OfDayNumber(long dayNumber)
    {
        var day = Gregorian.DayOf(Math.Max(0, dayNumber));
        return new WrittenDate((int)day.Year, day.Month, day.Day);
    }

    public bool ExistsIn(RecordCalendar calendar) =>
        Year is >= 1 and <= MaxYear && Month <= 12 && Day <= calendar.DaysInMonth(Year, Math.Max(1, Month));

    private static long Largest(int from, int until) => (1L << (until - from)) - 1;

    private int Part(int from, int until) => (int)((bits >> from) & Largest(from, until));

    private long WithPart(int from, int until, int value)
    {
        long largest = Largest(from, until);
        return (bits & ~(largest << from)) | (Math.Clamp(value, 0, largest) << from);
    }

    private bool Flag(int bit) => Part(bit, bit + 1) == 1;

    private long WithFlag(int bit, bool value) => WithPart(bit, bit + 1, value ? 1 : 0);
}
