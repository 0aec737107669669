using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>Its state is the current month: each site's days.</summary>
internal sealed class FragmentsTrace(IFlowTrace monthly, Fragments fragments, StepCalendar months, StepCalendar days)
    : GeneratedTrace(days, fragments.Sites * Fragments.LongestMonth, isSeasonal: false)
{
    private readonly double[] means = new double[fragments.Sites];
    private readonly double[] distances = new double[fragments.MaxCandidates];

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        monthly.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        monthly.Restore(reader);
    }

    protected override void Begin() => monthly.Start([], Streams);

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        for (int t = 0; t < seasons.Length; )
        {
            long step = Position + t;
            var date = Calendar[step];
            int length = StepCalendar.DaysIn(date.Year, date.Month),
                count = Math.Min(seasons.Length - t, length - date.Day + 1);
            if (date.Day == 1 || step == 0)
            {
                monthly.Fill(means, 1, 1);
                double uniform = Streams
                    .Stream(Channels.Patterns)
                    .Uniform(months.StepOfDay(Calendar.FirstDayNumber(step)));
                fragments.Spread(date.Month, length, means, uniform, distances, State);
            }

            for (int s = 0; s < means.Length; s++)
                State.AsSpan((s * Fragments.LongestMonth) + date.Day - 1, count).CopyTo(flows[((s * stride) + t)..]);
            t += count;
        }
    }
}
