using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>A trace of a <see cref="FractionalModel"/>. Its state is that of its filters.</summary>
/// <param name="observed">Each site's standardised values before the trace, on which it is conditioned.</param>
internal sealed class FractionalTrace(
    FractionalModel model,
    StepCalendar calendar,
    InnovationGenerator innovations,
    double[][] observed
) : GeneratedTrace(calendar, stateSize: 0, isSeasonal: true)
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
        for (int site = 0; site < filters.Length; site++)
        {
            filters[site].Reset();
            foreach (double value in observed[site])
                filters[site].Observe(value);
        }
    }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        innovations.Fill(Streams, Position, flows, stride, seasons);
        for (int site = 0; site < filters.Length; site++)
        {
            var process = model.Processes[site];
            var values = flows.Slice(site * stride, seasons.Length);
            foreach (ref double value in values)
                value = process.Sd * filters[site].Next(value);
            OutOfRange += process.Marginal.ToFlows(values, seasons);
        }
    }
}
