using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <summary>A record as it happened.</summary>
internal sealed class HistoricalReplay(FlowRecord record) : GeneratedTrace(record.Calendar, 0, isSeasonal: false)
{
    public static FlowSource Of(FlowRecord record) =>
        new(() => new HistoricalReplay(record))
        {
            Sites = [.. record.Columns.Select(column => column.Name)],
            Step = record.Step,
            Start = record.Calendar.Start,
            Length = record.Length,
            IsRandom = false,
        };

    protected override void Begin() { }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        for (int s = 0; s < record.Columns.Count; s++)
            record.Columns[s].Values.AsSpan((int)Position, seasons.Length).CopyTo(flows[(s * stride)..]);
    }
}
