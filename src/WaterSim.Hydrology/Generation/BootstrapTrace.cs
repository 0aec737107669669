using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <param name="eve">The sites' flows just before the trace, if it continues the record.</param>
internal sealed class BootstrapTrace(BootstrapPool pool, StepCalendar calendar, double[]? eve)
    : GeneratedTrace(calendar, 3, isSeasonal: true)
{
    // Places in the state: the pool's row last used, the steps left in its block, and the last season.
    private const int Row = 0,
        Left = 1,
        Season = 2;

    private readonly double[] distances = new double[pool.Years];

    protected override void Begin() => State[Season] = -1;

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        for (int t = 0; t < seasons.Length; t++)
        {
            // The pool has no leap days, so 29 February repeats the day before.
            if (Calendar.Step != TimeStep.Day || seasons[t] != State[Season])
                Move(Position + t, seasons[t]);

            double[] row = pool.Rows[(int)State[Row]];
            for (int s = 0; s < row.Length; s++)
                flows[(s * stride) + t] = row[s];
        }
    }

    private void Move(long step, int season)
    {
        if (State[Left] > 0)
        {
            State[Row] = (State[Row] + 1) % pool.Rows.Length;
        }
        else
        {
            double uniform = Streams.Stream(Channels.Resampling).Uniform(step);
            State[Row] = pool.Choose(season, step == 0 ? eve : pool.Rows[(int)State[Row]], uniform, distances);
            State[Left] = pool.Block;
        }

        State[Left]--;
        State[Season] = season;
    }
}
