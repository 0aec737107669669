using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <param name="observed">Each site's standardised values before the trace, on which it is conditioned.</param>
internal sealed class FractionalTrace(
    FractionalModel model,
    StepCalendar calendar,
    InnovationGenerator shocks,
    double[][] observed
) : GeneratedTrace(calendar, 0, isSeasonal: true)
{
    private readonly FractionalFilter[] filters =
    [
        .. model.Processes.Select(process => new FractionalFilter(process.Hurst)),
    ];

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        foreach (var filter in filters)
            filter.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        foreach (var filter in filters)
            filter.Restore(reader);
    }

    protected override void Begin()
    {
        for (int s = 0; s < filters.Length; s++)
        {
            filters[s].Reset();
            foreach (double value in observed[s])
                filters[s].Observe(value);
        }
    }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        shocks.Fill(Streams, Position, flows, stride, seasons);
        for (int s = 0; s < filters.Length; s++)
        {
            var process = model.Processes[s];
            var values = flows.Slice(s * stride, seasons.Length);
            foreach (ref double value in values)
                value = process.Sd * filters[s].Next(value);
            OutOfRange += process.Marginal.ToFlows(values, seasons);
        }
    }
}
