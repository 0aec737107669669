using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>How a record was read.</summary>
/// <param name="OtherColumns">Columns of numbers that were not taken as sites.</param>
internal sealed record RecordSummary(
    TimeStep Step,
    string Start,
    string End,
    IReadOnlyList<SiteSummary> Sites,
    IReadOnlyList<string> OtherColumns,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
)
{
    /// <param name="whole">The record before its sites were chosen.</param>
    public static RecordSummary Of(FlowRecord record, FlowRecord whole) =>
        new(
            record.Step,
            $"{record.Calendar[0]}",
            $"{record.Calendar[record.Length - 1]}",
            [.. record.Columns.Select(column => SiteSummary.Of(column, record.Calendar))],
            whole.NamesOutside(record),
            record.Notes,
            record.Warnings
        );
}

internal sealed record Gap(string Start, int Steps);
