using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>How a record was read, as <c>inspect</c> shows it.</summary>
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
            Start: $"{record.Calendar[0]}",
            End: $"{record.Calendar[record.Length - 1]}",
            Sites: [.. record.Columns.Select(column => SiteSummary.Of(column, record.Calendar))],
            OtherColumns: whole.NamesOutside(record),
            record.Notes,
            record.Warnings
        );
}
