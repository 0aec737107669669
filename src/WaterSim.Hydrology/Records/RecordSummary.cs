using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>How a record was read, as <c>inspect</c> shows it.</summary>
/// <param name="Traces">1 for a plain record. A site's figures are over all its traces.</param>
/// <param name="OtherColumns">Columns of numbers that were not taken as sites.</param>
internal sealed record RecordSummary(
    TimeStep Step,
    string Start,
    string End,
    int Traces,
    IReadOnlyList<SiteSummary> Sites,
    IReadOnlyList<string> OtherColumns,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
)
{
    /// <param name="whole">The record before its sites were chosen.</param>
    public static RecordSummary Of(RecordEnsemble ensemble, FlowRecord whole)
    {
        var traces = ensemble.Traces;
        var byTrace = traces.SelectMany(
            trace => trace.Columns,
            (trace, column) => SiteSummary.Of(column, trace.Calendar)
        );
        SiteSummary[] sites = [.. byTrace.GroupBy(site => site.Name).Select(site => SiteSummary.Combine([.. site]))];

        // A climate model's year may end on 30 December, where the record made from it has a 31st.
        bool isAsWritten = traces[0].Columns.All(column => column.IsAsWritten);
        var starts = isAsWritten ? sites.Select(site => site.Start) : traces.Select(trace => $"{trace.Calendar[0]}");
        var ends = isAsWritten ? sites.Select(site => site.End) : traces.Select(LastDate);
        return new RecordSummary(
            traces[0].Step,
            starts.Min(SiteSummary.DateOrder)!,
            ends.Max(SiteSummary.DateOrder)!,
            traces.Count,
            sites,
            whole.NamesOutside(traces[0]),
            ensemble.Notes,
            ensemble.Warnings
        );
    }

    private static string LastDate(FlowRecord record) => record.Calendar[record.Length - 1].ToString();
}
