using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// A trace of a <see cref="FragmentsModel"/>. Its state is the current month's daily flows, with
/// <see cref="FragmentPool.MaxDays"/> places a site.
/// </summary>
internal sealed class FragmentsTrace(IFlowTrace monthly, FragmentPool pool, StepCalendar months, StepCalendar days)
    : GeneratedTrace(days, pool.Sites * FragmentPool.MaxDays, isSeasonal: false)
{
    private readonly double[] means = new double[pool.Sites];
    private readonly double[] distances = new double[pool.MaxCandidates];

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
        int done = 0;
        while (done < seasons.Length)
        {
            long step = Position + done;
            var date = Calendar[step];
            int daysInMonth = Gregorian.DaysInMonth(date.Year, date.Month);
            if (date.Day == 1 || step == 0)
                DrawMonth(step, date.Month, daysInMonth);

            int daysGone = date.Day - 1;
            int count = Math.Min(seasons.Length - done, daysInMonth - daysGone);
            for (int site = 0; site < means.Length; site++)
                DaysAt(site).Slice(daysGone, count).CopyTo(flows[((site * stride) + done)..]);
            done += count;
        }
    }

    private void DrawMonth(long step, int month, int daysInMonth)
    {
        monthly.Fill(means, stride: 1, steps: 1);
        long monthlyStep = months.StepOfDay(Calendar.FirstDayNumber(step));
        double uniform = Streams.Stream(FlowChannels.Fragments).Uniform(monthlyStep);

        var fragment = pool.Choose(month, means, uniform, distances);
        for (int site = 0; site < means.Length; site++)
            pool.Disaggregate(fragment, site, means[site], DaysAt(site)[..daysInMonth]);
    }

    private Span<double> DaysAt(int site) => State.AsSpan(site * FragmentPool.MaxDays, FragmentPool.MaxDays);
}
