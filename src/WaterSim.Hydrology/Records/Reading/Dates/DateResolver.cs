using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading.Series;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Settles from a table's whole column of dates what one date leaves open.</summary>
internal sealed class DateResolver(DatedTable table, ReadOptions options, ReadingNotes notes)
{
    /// <summary>Gives each date its century, and its day and month in the right order.</summary>
    /// <param name="dates">One for each of the table's lines.</param>
    /// <param name="checksDays">False if only the year and the month have to exist.</param>
    /// <exception cref="InputException">The column is ambiguous, or a date does not exist.</exception>
    public void Settle(WrittenDate[] dates, bool checksDays)
    {
        if (options.DateOrder == DateOrder.Ymd)
            PutShortYearsFirst(dates);
        AddCenturies(dates);

        bool monthComesFirst = MonthComesFirst(dates);
        for (int row = 0; row < dates.Length; row++)
        {
            if (monthComesFirst)
                dates[row] = dates[row].Swapped;
            if (!IsValid(dates[row], checksDays))
                throw NoSuchDate(row, dates[row]);
        }
    }

    private static bool IsValid(WrittenDate date, bool checksDay)
    {
        // In a date of three numbers, 0 cannot mean a part that was left out.
        if (date.IsUnordered && (date.Day == 0 || date.Month == 0))
            return false;
        return checksDay ? date.Exists : (date with { Day = 0 }).Exists;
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

    private InputException NoSuchDate(int row, WrittenDate date)
    {
        string fix = date.IsUnordered ? $"Correct it, or set {ReadOptions.Named("date_order")}." : "Correct it.";
        return Fault(row, "is not a date that exists", fix);
    }

    private InputException Fault(int row, string problem, string fix)
    {
        var cells = table.Cells.Split(table.Lines[row]);
        var column = table.DateColumn;
        string subject = column.IsYear ? "This row's date" : $"\"{cells.Text(column.Index)}\"";
        return new InputException(cells.At(column.Index), $"{subject} {problem}.", fix);
    }
}
