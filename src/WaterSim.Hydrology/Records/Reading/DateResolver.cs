using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Turns a table's written dates into days, settling from the whole column what one date leaves open.
/// </summary>
internal sealed class DateResolver(
    Cells cells,
    DateColumn anchor,
    List<int> lines,
    ReadOptions options,
    ReadingNotes remarks
)
{
    public static bool Exists(WrittenDate date) =>
        date.Year is >= 1 and <= DateText.LastYear
        && date.Month <= 12
        && date.Day <= StepCalendar.DaysIn(date.Year, Math.Max(1, date.Month));

    public static long DayNumber(WrittenDate date) =>
        StepCalendar.DayNumber(date.Year, Math.Max(1, date.Month), Math.Max(1, date.Day));

    /// <summary>Gives each date its century, and its day and month in the right order.</summary>
    /// <exception cref="InputException">The column is ambiguous, or a date does not exist.</exception>
    public void Settle(WrittenDate[] dates, bool mustExist)
    {
        for (int i = 0; options.DateOrder == DateOrder.Ymd && i < dates.Length; i++)
        {
            if (dates[i] is { HasShortYear: true, Day: > 0 } or { HasShortYear: true, IsUnordered: true })
                dates[i] = dates[i] with { Year = dates[i].Day, Day = dates[i].Year, IsUnordered = false };
        }

        AddCenturies(dates);
        bool swap = MonthComesFirst(dates);
        for (int i = 0; i < dates.Length; i++)
        {
            dates[i] = swap ? dates[i].Swapped : dates[i];
            if (
                !Exists(mustExist ? dates[i] : dates[i] with { Day = 0 })
                || (dates[i].IsUnordered && dates[i].Day * dates[i].Month == 0)
            )
                throw Fault(
                    i,
                    "is not a date that exists",
                    dates[i].IsUnordered ? $"Correct it, or set {ReadOptions.Named("date_order")}." : "Correct it."
                );
        }
    }

    // The share of rows that follow the one before by the commonest kind of step.
    private static double Regularity(IEnumerable<WrittenDate> dates)
    {
        long[] days = [.. dates.Select(DayNumber).Distinct().Order()];
        return days.Length < 2
            ? 1
            : days.Zip(days.Skip(1), (a, b) => StepDetector.StepOf(b - a))
                .Where(step => step is not null)
                .CountBy(step => step!.Value)
                .Select(pair => pair.Value)
                .DefaultIfEmpty()
                .Max() / (days.Length - 1.0);
    }

    private void AddCenturies(WrittenDate[] dates)
    {
        int firstShort = Array.FindIndex(dates, date => date.HasShortYear);
        if (firstShort < 0)
            return;
        if (options.FirstYear is not { } earliest)
            throw Fault(
                firstShort,
                "has a year of two digits, so its century is ambiguous",
                $"Set {ReadOptions.Named("first_year")} to the earliest year in full."
            );

        // From the earliest row on, each year is the one nearest to the row before, so a record may span centuries.
        bool ascends = (dates[firstShort].Year - earliest) % 100 == 0 || (dates[^1].Year - earliest) % 100 != 0;
        int previous = earliest;
        for (int n = 0; n < dates.Length; n++)
        {
            ref var date = ref dates[ascends ? n : dates.Length - 1 - n];
            int least = Math.Max(earliest, previous - 50);
            previous = date.HasShortYear ? least + ((((date.Year - least) % 100) + 100) % 100) : date.Year;
            date = date with { Year = previous };
        }
    }

    private bool MonthComesFirst(WrittenDate[] dates)
    {
        int doubtful = Array.FindIndex(dates, date => date.IsUnordered && date.Day != date.Month);
        if (options.DateOrder is not null || doubtful < 0)
            return options.DateOrder == DateOrder.Mdy;

        int dayFirst = dates.Count(date => date.IsUnordered && date.Day > 12),
            monthFirst = dates.Count(date => date.IsUnordered && date.Month > 12);
        if (dayFirst + monthFirst > 0 || dates[doubtful].IsDotted)
            return monthFirst > dayFirst;

        // 01/02/1915, 01/03/1915 and so on are every month in one order, and twelve days of each January in the other.
        var valid = Array.FindAll(dates, date => Exists(date) && Exists(date.Swapped));
        double asWritten = Regularity(valid),
            swapped = Regularity(valid.Select(date => date.Swapped));
        if (
            valid.DistinctBy(date => date.Year).Skip(1).Any()
            && valid.Length > 12
            && (valid.All(date => date.Day == 1) || valid.All(date => date.Month == 1))
        )
            (asWritten, swapped) = valid.All(date => date.Day == 1) ? (1, 0) : (0, 1);
        if (asWritten == swapped || Math.Max(asWritten, swapped) < 1)
            throw Fault(
                doubtful,
                "is ambiguous: the day or the month may come first",
                $"Set {ReadOptions.Named("date_order")} to dmy or mdy."
            );
        remarks.Note(
            $"Dates were read with the {(swapped > asWritten ? "month" : "day")} first, because the other order would leave most of the record empty."
        );
        return swapped > asWritten;
    }

    private InputException Fault(int row, string problem, string fix)
    {
        cells.Split(lines[row]);
        return new InputException(
            cells.At(anchor.Column),
            $"{(anchor.IsYear ? "This row's date" : $"\"{cells.Text(anchor.Column)}\"")} {problem}.",
            fix
        );
    }
}
