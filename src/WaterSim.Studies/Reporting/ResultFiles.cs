using System.Text.Json;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>
/// Fills a result folder. The report and the tables come from the folder's own files, so they can be drawn again later.
/// </summary>
internal sealed class ResultFiles(Catalogue catalogue)
{
    /// <param name="plan">Null if the model cannot be built here; then <c>series.csv</c> has no rows.</param>
    /// <param name="json">The text of <c>result.json</c>.</param>
    /// <param name="run">Asked for last, so that its time covers the writing too.</param>
    public StudyResult Write(
        string folder,
        Plan? plan,
        string json,
        IReadOnlyList<TracedReplication> traces,
        Func<RunRecord> run,
        CancellationToken cancellation
    )
    {
        AtomicFile.Write(Path.Combine(folder, ResultFolder.Result), json);

        // The series must be simulated again, so the tables are written meanwhile.
        var series = Task.Run(WriteSeries, cancellation);
        var result = JsonSerializer.Deserialize<StudyResult>(json, ResultJson.Options)!;
        var tables = WriteTables(folder, result);
        series.GetAwaiter().GetResult();

        WriteReport(folder, result, run());
        AtomicFile.Write(Path.Combine(folder, ResultFolder.Run), ResultJson.Write(run() with { Tables = tables }));
        return result;

        void WriteSeries() =>
            AtomicFile.Write(Path.Combine(folder, ResultFolder.Series), csv =>
                SeriesFile.Write(csv, plan, traces, cancellation)
            );
    }

    /// <summary>Draws a report and throws it away, so that the code is compiled when a real one is due.</summary>
    public void WarmUp(StudyResult result)
    {
        var readBack = JsonSerializer.Deserialize<StudyResult>(ResultJson.Write(result), ResultJson.Options)!;
        var blankRun = new RunRecord(0, 0, 0, 0, "", "", "", []);
        new StudyReport(catalogue).Render(readBack, blankRun, seriesPath: "");
    }

    /// <returns>The report's path.</returns>
    public string Redraw(string folder)
    {
        var result = ResultFolder.Read<StudyResult>(Path.Combine(folder, ResultFolder.Result));
        var run = ResultFolder.Read<RunRecord>(Path.Combine(folder, ResultFolder.Run));
        WriteTables(folder, result);
        return WriteReport(folder, result, run);
    }

    private string WriteReport(string folder, StudyResult result, RunRecord run)
    {
        string path = Path.Combine(folder, ResultFolder.Report);
        string seriesPath = Path.Combine(folder, ResultFolder.Series);
        AtomicFile.Write(path, new StudyReport(catalogue).Render(result, run, seriesPath));
        return path;
    }

    /// <returns>The file names of the question's own tables.</returns>
    private List<string> WriteTables(string folder, StudyResult result)
    {
        WriteTable(folder, AlternativesTable.Csv(result));

        List<string> names = [];
        foreach (var table in catalogue.QuestionSection(result).Tables(result))
            names.Add(WriteTable(folder, table));
        return names;
    }

    private static string WriteTable(string folder, CsvTable table)
    {
        string name = $"{table.Name}.csv";
        AtomicFile.Write(Path.Combine(folder, name), csv =>
        {
            csv.WriteLine(string.Join(',', table.Columns.Select(CsvText.Cell)));
            foreach (var row in table.Rows)
                csv.WriteLine(string.Join(',', row.Select(Cell)));
        });
        return name;
    }

    private static string? Cell(object? value) =>
        value switch
        {
            string text => CsvText.Cell(text),
            double number when !double.IsFinite(number) => "",
            _ => value?.ToString(),
        };
}
