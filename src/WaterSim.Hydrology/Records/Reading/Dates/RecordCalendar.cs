using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>
/// The calendar of a file's dates: the real one, or a climate model's, whose years are all alike. The names are those
/// of the CF Conventions, section 4.4.1.
/// </summary>
internal sealed class RecordCalendar
{
    private const int CommonYear = 2001;
    private const int LeapYear = 2000;

    // The lengths of the months; null for the real calendar.
    private readonly int[]? months;

    private RecordCalendar(string name, int[]? months)
    {
        Name = name;
        this.months = months;
    }

    public static RecordCalendar Standard { get; } = new("standard", months: null);

    public static RecordCalendar NoLeap { get; } = new("noleap", MonthsOf(CommonYear));

    public static RecordCalendar AllLeap { get; } = new("all_leap", MonthsOf(LeapYear));

    public static RecordCalendar Days360 { get; } = new("360_day", [.. Enumerable.Repeat(30, 12)]);

    public static string[] Names { get; } = [Standard.Name, NoLeap.Name, AllLeap.Name, Days360.Name];

    public string Name { get; }

    public bool IsStandard => months is null;

    /// <summary>Null if there is none of that name.</summary>
    public static RecordCalendar? Named(string? name) =>
        name switch
        {
            "standard" => Standard,
            "noleap" or "365_day" => NoLeap,
            "all_leap" or "366_day" => AllLeap,
            "360_day" => Days360,
            _ => null,
        };

    public int DaysInMonth(long year, int month) => months?[month - 1] ?? Gregorian.DaysInMonth(year, month);

    /// <summary>
    /// The <see cref="Gregorian.DayNumber"/> of the real day that is as far through its month as a date is.
    /// </summary>
    public long RealDayOf(WrittenDate date)
    {
        if (months is null || date.Day <= 1)
            return date.DayNumber;

        double share = (date.Day - 1.0) / (months[date.Month - 1] - 1);
        int realDaysAfterFirst = Gregorian.DaysInMonth(date.Year, date.Month) - 1;
        return Gregorian.DayNumber(date.Year, date.Month, 1) + (long)Math.Round(share * realDaysAfterFirst);
    }

    /// <summary>The days of this calendar from 1 January of year 1 to a date.</summary>
    public long DaysBefore(WrittenDate date)
    {
        if (months is null)
            return date.DayNumber;

        long days = date.Day - 1;
        for (int month = 1; month <= 12; month++)
            days += (long)months[month - 1] * (month < date.Month ? date.Year : date.Year - 1);
        return days;
    }

    /// <summary>The date of this calendar that is so many days after another.</summary>
    public WrittenDate DaysAfter(WrittenDate date, int days)
    {
        int day = date.Day + days;
        while (day > DaysInMonth(date.Year, date.Month))
        {
            day -= DaysInMonth(date.Year, date.Month);
            date = date.Month == 12 ? new WrittenDate(date.Year + 1, 1) : new WrittenDate(date.Year, date.Month + 1);
        }

        return new WrittenDate(date.Year, date.Month, day);
    }

    private static int[] MonthsOf(int year) =>
        [.. Enumerable.Range(1, 12).Select(month => Gregorian.DaysInMonth(year, month))];
}
