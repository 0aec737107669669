using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// The link between a site's flows and its scores: the values, centred on 0, of the process underneath.
/// </summary>
internal abstract class Marginal
{
    /// <summary>Replaces scores with flows, and returns how many were out of range.</summary>
    public abstract int ToFlows(Span<double> values, ReadOnlySpan<int> seasons);

    /// <summary>NaN stays NaN.</summary>
    public abstract double ToScore(double flow, int season);

    /// <summary>The scores of flows that begin at step <paramref name="first"/> of a calendar.</summary>
    public double[] ToScores(double[] flows, StepCalendar calendar, long first = 0)
    {
        int[] seasons = calendar.Seasons(first, flows.Length);
        double[] scores = new double[flows.Length];
        for (int t = 0; t < flows.Length; t++)
            scores[t] = ToScore(flows[t], seasons[t]);
        return scores;
    }
}
