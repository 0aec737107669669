using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Finds the step of some dated readings.</summary>
internal static class StepDetector
{
    // A step is common if at least one interval in so many has its length.
    private const int IntervalsPerCommonStep = 5;

    /// <summary>The step that is so many days long; null if there is none.</summary>
    public static TimeStep? StepOfLength(long days) =>
        days switch
        {
            1 => TimeStep.Day,
            7 => TimeStep.Week,
            >= 28 and <= 31 => TimeStep.Month,
            365 or 366 => TimeStep.Year,
            _ => null,
        };

    /// <summary>
    /// The shortest step that is common: a longer interval may be a gap, but a shorter one cannot be.
    /// </summary>
    /// <exception cref="InputException">No step is common.</exception>
    public static TimeStep StepOf(Readings readings)
    {
        var (times, rows, _) = readings;
        if (times.Resolution == TimeStep.Year)
            return TimeStep.Year;

        using var scratch = new Scratch<int>(rows.Count);
        var intervals = Intervals(readings, scratch.Span);
        if (intervals.IsEmpty)
            return times.Resolution;

        Span<int> countByStep = stackalloc int[TimeSteps.Names.Count];
        foreach (int interval in intervals)
        {
            if (StepOfLength(interval) is { } step)
                countByStep[(int)step]++;
        }

        for (var step = TimeStep.Day; step >= TimeStep.Year; step--)
        {
            if (IntervalsPerCommonStep * countByStep[(int)step] >= intervals.Length)
                return step;
        }

        intervals.Sort();
        string median = Figures.Count(intervals[intervals.Length / 2], "day");
        throw new InputException(
            times.Where(rows[rows.Count / 2]),
            $"The rows are about {median} apart, which is not a day, a week, a month or a year.",
            "Give the record one of those steps. "
                + $"If day and month were mistaken for each other, set {ReadOptions.Named("date_order")}."
        );
    }

    // The days from each date to the next one, which are written over the sorted days themselves.
    private static Span<int> Intervals(Readings readings, Span<int> days)
    {
        for (int i = 0; i < days.Length; i++)
            days[i] = (int)readings.Times.DayOf(readings.Rows[i]);
        days.Sort();

        int count = 0;
        for (int i = 1; i < days.Length; i++)
        {
            if (days[i] > days[i - 1])
                days[count++] = days[i] - days[i - 1];
        }

        return days[..count];
    }
}
