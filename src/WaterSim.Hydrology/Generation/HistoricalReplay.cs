using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <summary>The trace that is the record itself.</summary>
internal sealed class HistoricalReplay(FlowRecord record)
    : GeneratedTrace(record.Calendar, stateSize: 0, isSeasonal: false)
{
    public static FlowSource Of(FlowRecord record) =>
        new(() => new HistoricalReplay(record))
        {
            Columns = [.. record.Columns.Select(column => new SourceColumn(column.Name, column.Quantity, column.Unit))],
            Step = record.Step,
            Start = record.Calendar.Start,
            Length = record.Length,
            IsRandom = false,
        };

    protected override void Begin() { }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        for (int site = 0; site < record.Columns.Count; site++)
            record.Columns[site].Values.AsSpan((int)Position, seasons.Length).CopyTo(flows[(site * stride)..]);
    }
}
