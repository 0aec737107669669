using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Settles the month in which a table's years begin, and so the calendar year of each of its months.</summary>
internal sealed class WaterYears(TimeLayout layout, ReadOptions options, ReadingNotes remarks)
{
    private bool LabelsStart => options.YearLabelsStart || layout.YearIsSpan;

    /// <summary>Replaces each year's label with the calendar year.</summary>
    /// <param name="dates">In the order of the file.</param>
    public void Settle(WrittenDate[] dates)
    {
        int? shown = FirstMonthShown(dates);
        if ((options.FirstMonth ?? shown) is not { } first)
        {
            Doubt(dates[0]);
            return;
        }

        if (first == 1)
            return;

        int label = dates[0].Year,
            begins = LabelsStart ? 0 : -1;
        remarks.Note(
            $"The years are water years: {label} was taken to begin in {label + begins}-{first:00}."
                + (LabelsStart ? "" : $" If it begins a year later, set {ReadOptions.Named("year_label")} to start.")
        );

        // Numbers that run from 1 in every year count its months, and are not the calendar's.
        bool areCounted = shown is null && !layout.MonthsAreNamed;
        foreach (ref var date in dates.AsSpan())
        {
            if (layout.CountsDays)
            {
                long days = DateResolver.DayNumber(date) - StepCalendar.DayNumber(date.Year, 1, 1);
                var day = StepCalendar.DayOf(StepCalendar.DayNumber(Math.Max(1, date.Year + begins), first, 1) + days);
                date = date with { Year = (int)day.Year, Month = day.Month, Day = day.Day };
                continue;
            }

            int month =
                date.Month == 0 ? first
                : areCounted ? ((first + date.Month - 2) % 12) + 1
                : date.Month;
            date = date with { Year = date.Year + begins + (month < first ? 1 : 0), Month = month };
        }
    }

    // Where December and January follow each other under one label, the year begins with the first month that follows
    // no other.
    private static int? FirstMonthShown(WrittenDate[] dates)
    {
        bool[] follows = new bool[13];
        foreach (
            var (a, b) in dates
                .Zip(dates.Skip(1))
                .Where(pair =>
                    pair.First.Year == pair.Second.Year
                    && pair.First.Month is > 0 and <= 12
                    && pair.Second.Month is > 0 and <= 12
                )
        )
        {
            follows[b.Month] |= b.Month == (a.Month % 12) + 1;
            follows[a.Month] |= a.Month == (b.Month % 12) + 1;
        }

        return follows[1] && Array.LastIndexOf(follows, false) is > 1 and var first ? first : null;
    }

    private void Doubt(WrittenDate first)
    {
        bool areUnnamedAcross = layout.Across is [{ Month: > 0 }, ..] && !layout.MonthsAreNamed;
        if (!areUnnamedAcross && !layout.YearIsSpan && !layout.IsHeadedWaterYear)
            return;

        string text =
            $"The file does not say in which month its years begin, so {first.Year} was taken to begin in January. Set {ReadOptions.Named("first_month")} to say: 10 for October.";
        if (first.Month == 0)
            remarks.Note(text);
        else
            remarks.Warn(text);
    }
}
