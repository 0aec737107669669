using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Settles the month in which a table's years begin, and so the calendar year of each of its months.</summary>
/// <param name="areSpans">Whether the years are written as 1990/91 is.</param>
internal sealed class WaterYears(
    DatedTable table,
    TimeLayout layout,
    bool areSpans,
    ReadOptions options,
    ReadingNotes notes
)
{
    private bool AreNamedForStart => options.YearLabelsStart || areSpans;

    /// <summary>Replaces each year's label with the calendar year.</summary>
    /// <param name="dates">In the order of the file.</param>
    public void Settle(WrittenDate[] dates)
    {
        int? shown = FirstMonthShown(dates);
        if ((options.FirstMonth ?? shown) is not { } firstMonth)
        {
            SayThatJanuaryIsAssumed(dates[0]);
            return;
        }

        if (firstMonth == 1)
            return;

        SayWhenYearBegins(dates[0].Year, firstMonth);

        // Numbers that run from 1 in every year count its months, and are not the calendar's.
        bool monthsAreCounted = shown is null && !layout.MonthsAreNamed;
        foreach (ref var date in dates.AsSpan())
            date = layout.Parts.CountDays ? ByDayOfYear(date, firstMonth) : ByMonth(date, firstMonth, monthsAreCounted);
    }

    // Where December and January follow each other under one label, the year begins with the month that follows no
    // other.
    private static int? FirstMonthShown(WrittenDate[] dates)
    {
        // By month, from 1.
        bool[] followsAnother = new bool[13];
        for (int i = 1; i < dates.Length; i++)
        {
            int above = dates[i - 1].Month;
            int below = dates[i].Month;
            if (dates[i - 1].Year != dates[i].Year || above is < 1 or > 12 || below is < 1 or > 12)
                continue;

            // The rows may run either way.
            followsAnother[below] |= below == MonthsLater(above, 1);
            followsAnother[above] |= above == MonthsLater(below, 1);
        }

        int first = Array.LastIndexOf(followsAnother, false);
        return followsAnother[1] && first > 1 ? first : null;
    }

    private static int MonthsLater(int month, int count) => ((month - 1 + count) % 12) + 1;

    // The calendar year in which the water year with a label begins.
    private int YearOfStart(int label) => AreNamedForStart ? label : label - 1;

    private WrittenDate ByDayOfYear(WrittenDate date, int firstMonth)
    {
        long daysBefore = date.DayNumber - Gregorian.DayNumber(date.Year, 1, 1);
        long firstDay = Gregorian.DayNumber(Math.Max(1, YearOfStart(date.Year)), firstMonth, 1);
        var day = Gregorian.DayOf(firstDay + daysBefore);
        return date with { Year = (int)day.Year, Month = day.Month, Day = day.Day };
    }

    private WrittenDate ByMonth(WrittenDate date, int firstMonth, bool monthsAreCounted)
    {
        int month = date.Month;
        if (month == 0)
            month = firstMonth;
        else if (monthsAreCounted)
            month = MonthsLater(firstMonth, month - 1);

        int year = month < firstMonth ? YearOfStart(date.Year) + 1 : YearOfStart(date.Year);
        return date with { Year = year, Month = month };
    }

    private void SayWhenYearBegins(int label, int firstMonth)
    {
        string note = $"The years are water years: {label} was taken to begin in {YearOfStart(label)}-{firstMonth:00}.";
        if (!AreNamedForStart)
            note += $" If it begins a year later, set {ReadOptions.Named("year_label")} to start.";
        notes.Note(note);
    }

    private void SayThatJanuaryIsAssumed(WrittenDate first)
    {
        bool mayBeWaterYears =
            (layout.HasMonthsAcross && !layout.MonthsAreNamed)
            || areSpans
            || TimeVocabulary.NamesWaterYear(table.Heading(table.DateColumn.Index));
        if (!mayBeWaterYears)
            return;

        string text =
            $"The file does not say in which month its years begin, so {first.Year} was taken to begin in January. "
            + $"Set {ReadOptions.Named("first_month")} to say: 10 for October.";

        // Annual values come to no harm, but months would fall in the wrong season.
        if (first.Month == 0)
            notes.Note(text);
        else
            notes.Warn(text);
    }
}
