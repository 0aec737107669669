using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>
/// Gathers steps into the longer ones that they cover whole. A week that straddles two months is shared by its days.
/// </summary>
internal sealed class Aggregation
{
    // The day on which each short and each long step begins, and on which the last ends.
    private readonly long[] shortEdges,
        longEdges;

    public Aggregation(StepCalendar from, int length, TimeStep to, int firstMonth = 1)
    {
        shortEdges = new long[length + 1];
        for (int t = 0; t <= length; t++)
            shortEdges[t] = from.FirstDayNumber(t);

        var aligned = new StepCalendar(to, new DateOnly(from.Start.Year, to == TimeStep.Year ? firstMonth : 1, 1));
        long first = aligned.StepOfDay(shortEdges[0]);
        if (first < 0 || aligned.FirstDayNumber(first) < shortEdges[0])
            first++;
        Length = (int)Math.Max(0, aligned.StepOfDay(shortEdges[^1]) - first);
        Calendar = Length > 0 ? new StepCalendar(to, aligned.FirstDay(first)) : aligned;
        longEdges = new long[Length + 1];
        for (int t = 0; t <= Length; t++)
            longEdges[t] = aligned.FirstDayNumber(first + t);
    }

    public StepCalendar Calendar { get; }

    public int Length { get; }

    /// <param name="add">True for totals, false for means weighted by days.</param>
    public double[] Apply(double[] values, bool add)
    {
        double[] result = new double[Length];
        for (int i = 0, t = 0; i < Length; i++)
        {
            long begin = longEdges[i],
                end = longEdges[i + 1];
            while (shortEdges[t + 1] <= begin)
                t++;
            for (int u = t; shortEdges[u] < end; u++)
            {
                double days = Math.Min(end, shortEdges[u + 1]) - Math.Max(begin, shortEdges[u]);
                result[i] += values[u] * (add ? days / (shortEdges[u + 1] - shortEdges[u]) : days);
            }

            result[i] /= add ? 1 : end - begin;
        }

        return result;
    }
}
