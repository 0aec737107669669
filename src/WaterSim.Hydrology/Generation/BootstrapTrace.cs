using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>A trace of a <see cref="BootstrapModel"/>, which copies one block of the pool after another.</summary>
/// <param name="lastObserved">The sites' flows just before the trace, if it continues the record.</param>
internal sealed class BootstrapTrace(BootstrapPool pool, StepCalendar calendar, double[]? lastObserved)
    : GeneratedTrace(calendar, stateSize: 3, isSeasonal: true)
{
    private const int NoSeason = -1;

    private readonly double[] distances = new double[pool.Years];

    // These are kept in the state, so that they are saved with it.
    private ref double Row => ref State[0];

    private ref double StepsLeftInBlock => ref State[1];

    private ref double Season => ref State[2];

    protected override void Begin() => Season = NoSeason;

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        for (int t = 0; t < seasons.Length; t++)
        {
            // The pool has no leap days, so 29 February repeats the day before, whose season it shares.
            bool isLeapDay = Calendar.Step == TimeStep.Day && seasons[t] == Season;
            if (!isLeapDay)
                MoveToNextRow(Position + t, seasons[t]);

            double[] row = pool.Rows[(int)Row];
            for (int site = 0; site < row.Length; site++)
                flows[(site * stride) + t] = row[site];
        }
    }

    private void MoveToNextRow(long step, int season)
    {
        if (StepsLeftInBlock > 0)
        {
            Row = pool.RowAfter((int)Row);
        }
        else
        {
            double[]? latest = step == 0 ? lastObserved : pool.Rows[(int)Row];
            double uniform = Streams.Stream(FlowChannels.Resampling).Uniform(step);
            Row = pool.Choose(season, latest, uniform, distances);
            StepsLeftInBlock = pool.Block;
        }

        StepsLeftInBlock--;
        Season = season;
    }
}
