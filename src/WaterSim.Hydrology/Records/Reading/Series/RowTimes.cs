using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>When each row of a table was observed, and where it is written. The table's series share it.</summary>
/// <param name="Resolution">The finest part that the dates were written with.</param>
internal sealed record RowTimes(
    WrittenDate[] Dates,
    TimeStep Resolution,
    RecordCalendar Calendar,
    Func<int, Location> Where
)
{
    public static TimeStep FinestPartOf(WrittenDate[] dates)
    {
        if (Array.Exists(dates, date => date.Day > 0))
            return TimeStep.Day;
        return Array.Exists(dates, date => date.Month > 0) ? TimeStep.Month : TimeStep.Year;
    }

    /// <summary>A row's <see cref="Gregorian.DayNumber"/>.</summary>
    public long DayOf(int row) => Calendar.RealDayOf(Dates[row]);

    /// <summary>How many of some rows have the date and time of an earlier one.</summary>
    public int CountRepeats(IndexList rows)
    {
        if (AreInOrder(rows))
            return 0;

        using var scratch = new Scratch<long>(rows.Count);
        var moments = scratch.Span;
        for (int i = 0; i < moments.Length; i++)
            moments[i] = Dates[rows[i]].Moment;
        moments.Sort();

        int repeats = 0;
        for (int i = 1; i < moments.Length; i++)
            repeats += moments[i] == moments[i - 1] ? 1 : 0;
        return repeats;
    }

    /// <summary>Whether each of some rows is later than the one before.</summary>
    public bool AreInOrder(IndexList rows)
    {
        long previous = -1;
        foreach (int row in rows)
        {
            if (Dates[row].Moment <= previous)
                return false;
            previous = Dates[row].Moment;
        }

        return true;
    }
}
