using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Where a table keeps the parts of its dates and times.</summary>
internal sealed class TimeLayout
{
    // The part of the time that each heading names, but for the date column's own.
    private readonly TimePart?[] headed;

    /// <param name="expectsMonths">
    /// Whether the user has named the years' first month, so that twelve columns are months whatever their headings.
    /// </param>
    public TimeLayout(DatedTable table, bool expectsMonths)
    {
        // "Data" is a date in some languages, and the values in English.
        TimePart? PartOf(string heading, int column) =>
            column == table.DateColumn.Index || Words.Fold(heading) == "data" ? null : TimeVocabulary.PartOf(heading);

        headed = [.. table.Headings.Select(PartOf)];
        Hour = ColumnHeaded(TimePart.Clock);
        if (Hour is { } hour && headed.ElementAtOrDefault(hour + 1) == TimePart.Clock)
            Minute = hour + 1;

        var finder = new CalendarColumnFinder(table);
        if (table.DateColumn.IsYear)
        {
            FindMonthsAcross(finder);
            FindDateParts(table);
            if (HasOnlyYears)
                FindUnnamedMonths(finder, areMonths: expectsMonths || !table.HasHeadings);
        }

        bool rowsMayBeMonths = Parts.Day is null && (Parts.Month is not null || !table.DateColumn.IsYear);
        if (!IsWide && rowsMayBeMonths)
            Across = finder.Days();

        if (Parts.Month is { } month)
            MonthsAreNamed |= TimeVocabulary.MonthOf(table.Cells.Split(table.Lines[0])[month]) > 0;
    }

    public DatePartColumns Parts { get; private set; } = DatePartColumns.None;

    /// <summary>The column headed as the time of day, or as its hour; null if there is none.</summary>
    public int? Hour { get; }

    public int? Minute { get; }

    /// <summary>The months or days that run across a wide table; none for any other.</summary>
    public CalendarColumn[] Across { get; private set; } = [];

    public bool IsWide => Across.Length > 0;

    public bool HasMonthsAcross => IsWide && Across[0].Month > 0;

    /// <summary>Whether the year is followed by twelve columns that could be either months or sites.</summary>
    public bool HasTwelveUnnamed { get; private set; }

    /// <summary>False for months that are numbered, or not marked at all.</summary>
    public bool MonthsAreNamed { get; private set; }

    private bool HasOnlyYears => Parts.Month is null && !Parts.CountDays && !IsWide;

    /// <summary>Whether a column beside the date column says when, and so holds no values.</summary>
    public bool HoldsTime(int column) =>
        (column < headed.Length && headed[column] is not null)
        || column == Parts.Month
        || column == Parts.Day
        || column == Parts.DayOfYear;

    private int? ColumnHeaded(TimePart part)
    {
        int column = Array.IndexOf(headed, part);
        return column < 0 ? null : column;
    }

    private void FindMonthsAcross(CalendarColumnFinder finder)
    {
        var named = finder.NamedMonths();
        MonthsAreNamed = named.Length > 0;
        Across = MonthsAreNamed ? named : finder.NumberedMonths();
    }

    private void FindDateParts(DatedTable table)
    {
        Parts = new DatePartColumns(
            ColumnHeaded(TimePart.Month),
            ColumnHeaded(TimePart.Day),
            ColumnHeaded(TimePart.DayOfYear),
            ColumnHeaded(TimePart.Week)
        );
        if (!HasOnlyYears)
            return;

        // A day with no month is the day of the year.
        Parts = Parts.Day is { } day ? new DatePartColumns(DayOfYear: day) : new UnheadedPartFinder(table).Find();
    }

    private void FindUnnamedMonths(CalendarColumnFinder finder, bool areMonths)
    {
        var twelve = finder.UnnamedMonths();
        HasTwelveUnnamed = twelve.Length > 0;
        if (areMonths)
            Across = twelve;
    }
}
