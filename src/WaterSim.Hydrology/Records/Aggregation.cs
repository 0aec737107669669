using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records;

/// <summary>
/// Gathers short steps into the longer ones that they cover whole. A week that straddles two months is shared by its
/// days.
/// </summary>
internal sealed class Aggregation
{
    // The day on which each step begins, and then the day after the last.
    private readonly long[] shortEdges;
    private readonly long[] longEdges;

    /// <param name="length">How many short steps there are.</param>
    /// <param name="firstMonth">Of a long step that is a year.</param>
    public Aggregation(StepCalendar from, int length, TimeStep to, int firstMonth = 1)
    {
        shortEdges = Edges(from, first: 0, length);

        var startOfYear = new DateOnly(from.Start.Year, to == TimeStep.Year ? firstMonth : 1, 1);
        var longSteps = new StepCalendar(to, startOfYear);
        long first = longSteps.StepOfDay(shortEdges[0]);
        bool firstIsPartial = first < 0 || longSteps.FirstDayNumber(first) < shortEdges[0];
        if (firstIsPartial)
            first++;

        Length = (int)Math.Max(0, longSteps.StepOfDay(shortEdges[^1]) - first);
        Calendar = Length > 0 ? new StepCalendar(to, longSteps.FirstDay(first)) : longSteps;
        longEdges = Edges(longSteps, first, Length);
    }

    /// <summary>Of the long steps.</summary>
    public StepCalendar Calendar { get; }

    /// <summary>How many long steps there are.</summary>
    public int Length { get; }

    /// <param name="addsUp">True for totals, false for means weighted by time.</param>
    /// <param name="period">That of a rate, in which time is then counted; null for days.</param>
    public double[] Apply(double[] values, bool addsUp, RatePeriod? period = null)
    {
        var clock = !addsUp && period is { Step: not null } ofCalendar ? ofCalendar : new RatePeriod(Days: 1);
        double[] result = new double[Length];
        int firstShort = 0;
        for (int i = 0; i < Length; i++)
        {
            long begin = longEdges[i];
            long end = longEdges[i + 1];
            while (shortEdges[firstShort + 1] <= begin)
                firstShort++;

            double sum = 0;
            for (int t = firstShort; shortEdges[t] < end; t++)
            {
                double shared = clock.CountBetween(Math.Max(begin, shortEdges[t]), Math.Min(end, shortEdges[t + 1]));
                double weight = addsUp ? shared / (shortEdges[t + 1] - shortEdges[t]) : shared;
                sum += values[t] * weight;
            }

            result[i] = addsUp ? sum : sum / clock.CountBetween(begin, end);
        }

        return result;
    }

    private static long[] Edges(StepCalendar calendar, long first, int steps)
    {
        long[] edges = new long[steps + 1];
        for (int t = 0; t <= steps; t++)
            edges[t] = calendar.FirstDayNumber(first + t);
        return edges;
    }
}
