using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Puts the date and time of each of a table's rows together from its cells, from the top down.</summary>
internal sealed class RowDateReader(DatedTable table, TimeLayout layout)
{
    private const int MaxWeek = 53;

    private readonly Cells cells = table.Cells;
    private readonly DateColumn dateColumn = table.DateColumn;
    private readonly DatePartColumns parts = layout.Parts;
    private readonly int timeColumn = layout.Hour ?? table.DateColumn.Index + 1;

    // A year may be written only beside its first month.
    private int yearAbove;

    /// <summary>Whether the last year read was written as a span, such as 1990/91.</summary>
    public bool YearIsSpan { get; private set; }

    /// <summary>The date of the row that has just been split.</summary>
    /// <exception cref="InputException">A part of it is out of range.</exception>
    public WrittenDate Read()
    {
        var cell = cells[dateColumn.Index];
        var date = dateColumn.DateIn(cell) ?? new WrittenDate(yearAbove);
        yearAbove = date.Year;
        if (date.Time == 0)
            date = date with { Time = TimeInOtherCells() };
        if (!dateColumn.IsYear)
            return date;

        if (YearText.Parse(cell, isHeaded: true) is { } written)
            YearIsSpan = written.IsSpan;
        return parts.CountDays ? WithDayOfYear(date) : WithMonthAndDay(date);
    }

    private int TimeInOtherCells()
    {
        int time = TimeText.Parse(cells[timeColumn]) ?? 0;
        if (time > 0 || layout.Hour is not { } hourColumn)
            return time;

        int hours = DatePartColumns.NumberIn(cells[hourColumn]);
        int minutes = layout.Minute is { } minuteColumn ? DatePartColumns.NumberIn(cells[minuteColumn]) : 0;
        return hours <= 24 ? TimeText.Seconds(hours, minutes) : 0;
    }

    private WrittenDate WithDayOfYear(WrittenDate date)
    {
        int daysBefore = 0;
        if (parts.DayOfYear is { } dayColumn)
            daysBefore = ReadNumber(dayColumn, Gregorian.DaysInYear(date.Year), "day of the year") - 1;
        else if (parts.Week is { } weekColumn)
            daysBefore = 7 * (ReadNumber(weekColumn, MaxWeek, "week") - 1);

        var day = Gregorian.DayOf(Gregorian.DayNumber(Math.Max(1, date.Year), 1, 1) + daysBefore);
        return date with { Month = day.Month, Day = day.Day };
    }

    private WrittenDate WithMonthAndDay(WrittenDate date)
    {
        if (parts.Month is { } monthColumn)
            date = date with { Month = ReadMonth(monthColumn) };
        if (parts.Day is { } dayColumn)
            date = date with { Day = ReadNumber(dayColumn, DatePartColumns.MaxDayOfMonth, "day of the month") };
        return date;
    }

    private int ReadMonth(int column)
    {
        int month = DatePartColumns.MonthIn(cells[column]);
        return month > 0 ? month : throw NotA("month", column);
    }

    private int ReadNumber(int column, int max, string what)
    {
        int number = DatePartColumns.NumberIn(cells[column]);
        return number >= 1 && number <= max ? number : throw NotA(what, column);
    }

    private InputException NotA(string what, int column) =>
        new(
            cells.At(column),
            $"\"{cells.Text(column)}\" is not a {what}.",
            "Correct it, or start the line with # to leave it out."
        );
}
