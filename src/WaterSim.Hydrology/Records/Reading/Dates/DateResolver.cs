using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading.Series;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Settles from a table's whole column of dates what one date leaves open.</summary>
/// <param name="cellOf">Where each date is written. Its text is empty if the date is spread over several cells.</param>
internal sealed class DateResolver(Func<int, WrittenCell> cellOf, ReadOptions options, ReadingNotes notes)
{
    /// <summary>Gives each date its century, and its day and month in the right order.</summary>
    /// <param name="declared">The calendar that the file names, if any.</param>
    /// <returns>The calendar of the dates.</returns>
    /// <exception cref="InputException">The column is ambiguous, or a date does not exist.</exception>
    public RecordCalendar Settle(WrittenDate[] dates, RecordCalendar? declared = null)
    {
        PutInOrder(dates);
        var calendar = options.Calendar ?? declared ?? CalendarFinder.ShownBy(dates);
        Check(dates, calendar, date => date.ExistsIn(calendar));
        return calendar;
    }

    /// <summary>The same for dates of which only the year and the month have to exist.</summary>
    /// <exception cref="InputException">The column is ambiguous, or a month does not exist.</exception>
    public void SettleMonths(WrittenDate[] dates)
    {
        PutInOrder(dates);
        Check(dates, RecordCalendar.Standard, date => (date with { Day = 0 }).Exists);
    }

    // "90/11/30" was read with 90 as its day and 30 as its year.
    private static void PutShortYearsFirst(WrittenDate[] dates)
    {
        foreach (ref var date in dates.AsSpan())
        {
            if (date.HasShortYear && (date.Day > 0 || date.IsUnordered))
                date = date with { Year = date.Day, Day = date.Year, IsUnordered = false };
        }
    }

    private static int FirstYearEndingIn(int twoDigits, int from) => from + ((((twoDigits - from) % 100) + 100) % 100);

    // The order in which the dates make a record with no gaps; null if neither does, or both.
    private static DateOrder? UnbrokenOrder(WrittenDate[] dates)
    {
        var valid = Array.FindAll(dates, date => date.Exists && date.Swapped.Exists);

        // 01/02/1915, 01/03/1915 and so on are every month in one order, and twelve days of each January in the other.
        bool spansYears = valid.Length > 12 && Array.Exists(valid, date => date.Year != valid[0].Year);
        if (spansYears && Array.TrueForAll(valid, date => date.Day == 1))
            return DateOrder.Dmy;
        if (spansYears && Array.TrueForAll(valid, date => date.Month == 1))
            return DateOrder.Mdy;

        bool isUnbrokenAsWritten = IsUnbroken(valid);
        if (isUnbrokenAsWritten == IsUnbroken(valid.Select(date => date.Swapped)))
            return null;
        return isUnbrokenAsWritten ? DateOrder.Dmy : DateOrder.Mdy;
    }

    // Whether each date follows the one before by the same kind of step.
    private static bool IsUnbroken(IEnumerable<WrittenDate> dates)
    {
        long[] days = [.. dates.Select(date => date.DayNumber).Distinct().Order()];
        TimeStep?[] steps = [.. days.Zip(days.Skip(1), (earlier, later) => StepDetector.StepOfLength(later - earlier))];
        return Array.TrueForAll(steps, step => step is not null && step == steps[0]);
    }

    private void PutInOrder(WrittenDate[] dates)
    {
        if (options.DateOrder == DateOrder.Ymd)
            PutShortYearsFirst(dates);
        AddCenturies(dates);
        if (!MonthComesFirst(dates))
            return;

        foreach (ref var date in dates.AsSpan())
            date = date.Swapped;
    }

    private void Check(WrittenDate[] dates, RecordCalendar calendar, Predicate<WrittenDate> exists)
    {
        // In a date of three numbers, 0 cannot mean a part that was left out.
        static bool LacksPart(WrittenDate date) => date.IsUnordered && (date.Day == 0 || date.Month == 0);

        int row = Array.FindIndex(dates, date => LacksPart(date) || !exists(date));
        if (row >= 0)
            throw NoSuchDate(row, dates[row], calendar);
    }

    private void AddCenturies(WrittenDate[] dates)
    {
        int firstShort = Array.FindIndex(dates, date => date.HasShortYear);
        if (firstShort < 0)
            return;
        if (options.FirstYear is not { } earliest)
        {
            throw Fault(
                firstShort,
                "has a year of two digits, so its century is ambiguous",
                $"Set {ReadOptions.Named("first_year")} to the earliest year in full."
            );
        }

        // From the earliest row on, each year is the one nearest to the row before, so a record may span centuries.
        bool IsEarliest(WrittenDate date) => (date.Year - earliest) % 100 == 0;
        bool ascends = IsEarliest(dates[firstShort]) || !IsEarliest(dates[^1]);
        int previous = earliest;
        for (int i = 0; i < dates.Length; i++)
        {
            ref var date = ref dates[ascends ? i : dates.Length - 1 - i];
            if (date.HasShortYear)
                date = date with { Year = FirstYearEndingIn(date.Year, from: Math.Max(earliest, previous - 50)) };
            previous = date.Year;
        }
    }

    private bool MonthComesFirst(WrittenDate[] dates)
    {
        int doubtful = Array.FindIndex(dates, date => date.IsUnordered && date.Day != date.Month);
        if (options.DateOrder is not null || doubtful < 0)
            return options.DateOrder == DateOrder.Mdy;

        // A number above 12 can only be a day.
        int withDayFirst = dates.Count(date => date.IsUnordered && date.Day > 12);
        int withMonthFirst = dates.Count(date => date.IsUnordered && date.Month > 12);
        if (withDayFirst + withMonthFirst > 0 || dates[doubtful].IsDotted)
            return withMonthFirst > withDayFirst;

        if (UnbrokenOrder(dates) is not { } order)
        {
            throw Fault(
                doubtful,
                "is ambiguous: the day or the month may come first",
                $"Set {ReadOptions.Named("date_order")} to dmy or mdy."
            );
        }

        string first = order == DateOrder.Mdy ? "month" : "day";
        notes.Note(
            $"Dates were read with the {first} first, because the other order would leave most of the record empty."
        );
        return order == DateOrder.Mdy;
    }

    private InputException NoSuchDate(int row, WrittenDate date, RecordCalendar calendar)
    {
        string calendarOption = ReadOptions.Named("calendar");
        if (!calendar.IsStandard)
            return Fault(
                row,
                $"is not a date of the {calendar.Name} calendar",
                $"Correct it, or set {calendarOption}."
            );

        string fix = date.IsUnordered ? $"Correct it, or set {ReadOptions.Named("date_order")}." : "Correct it.";
        if (date is { Month: 2, Day: 29 or 30 })
            fix += $" For a climate model's dates, set {calendarOption}.";
        return Fault(row, "is not a date that exists", fix);
    }

    private InputException Fault(int row, string problem, string fix)
    {
        var (where, text) = cellOf(row);
        string subject = text.Length == 0 ? "This row's date" : $"\"{text}\"";
        return new InputException(where, $"{subject} {problem}.", fix);
    }
}
