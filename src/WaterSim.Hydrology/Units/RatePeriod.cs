using System.Diagnostics;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Units;

/// <summary>What a rate is per: a fixed time, or a month or a year of the calendar.</summary>
/// <param name="Days">Its length, or its average length.</param>
/// <param name="Step">Set for a month or a year.</param>
internal readonly record struct RatePeriod(double Days, TimeStep? Step = null)
{
    /// <summary>Null if the word names no period.</summary>
    public static RatePeriod? Parse(string word) => FlowUnit.Parse($"m3/{word}") is { } rate ? rate.Per : null;

    /// <summary>How many such periods a step holds.</summary>
    public double CountIn(TimeStep step, StepDate date)
    {
        if (Step == step)
            return 1;

        long firstDay = Gregorian.DayNumber(date.Year, date.Month, date.Day);
        return CountBetween(firstDay, firstDay + date.Days);
    }

    /// <summary>How many lie between the starts of two days. Each day is a share of its own month or year.</summary>
    public double CountBetween(long firstDay, long endDay)
    {
        if (Step is null)
            return (endDay - firstDay) / Days;

        var first = PlaceOf(firstDay);
        var end = PlaceOf(endDay);
        return end.Whole - first.Whole + (end.Share - first.Share);
    }

    // The periods that have ended when a day begins, and the share of the next that has gone.
    private (long Whole, double Share) PlaceOf(long dayNumber)
    {
        var day = Gregorian.DayOf(dayNumber);
        return Step switch
        {
            TimeStep.Year => (day.Year, (day.DayOfYear - 1.0) / Gregorian.DaysInYear(day.Year)),
            TimeStep.Month => (
                (12 * day.Year) + day.Month,
                (day.Day - 1.0) / Gregorian.DaysInMonth(day.Year, day.Month)
            ),
            _ => throw new UnreachableException(),
        };
    }
}
