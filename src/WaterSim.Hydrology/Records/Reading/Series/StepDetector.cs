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
    public static TimeStep StepOf(Readings readings, Sheet sheet)
    {
        long[] days = [.. readings.Times.Select(time => time.Day)];
        Array.Sort(days);
        long[] intervals =
        [
            .. days.Zip(days.Skip(1), (earlier, later) => later - earlier).Where(interval => interval > 0),
        ];
        if (intervals.Length == 0 || readings.Resolution == TimeStep.Year)
            return readings.Resolution;

        int[] countByStep = new int[TimeSteps.Names.Count];
        foreach (long interval in intervals)
        {
            if (StepOfLength(interval) is { } step)
                countByStep[(int)step]++;
        }

        int shortest = Array.FindLastIndex(countByStep, count => IntervalsPerCommonStep * count >= intervals.Length);
        if (shortest >= 0)
            return (TimeStep)shortest;

        Array.Sort(intervals);
        string median = Figures.Count(intervals[intervals.Length / 2], "day");
        throw new InputException(
            sheet.At(readings.Times[readings.Times.Length / 2].Line),
            $"The rows are about {median} apart, which is not a day, a week, a month or a year.",
            "Give the record one of those steps. "
                + $"If day and month were mistaken for each other, set {ReadOptions.Named("date_order")}."
        );
    }
}
