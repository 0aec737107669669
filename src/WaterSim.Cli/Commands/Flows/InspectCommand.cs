using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Reading;

namespace WaterSim.Cli.Commands.Flows;

/// <summary><c>inspect</c>: says how a flow record is read, and can write it as plain CSV.</summary>
internal sealed class InspectCommand : CommandWithExample
{
    private readonly RecordArguments records;
    private readonly KeyOptions conversion;
    private readonly Option<string> output = new("--out")
    {
        Description = "Writes the record as plain CSV.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = CommonOptions.Json();

    public InspectCommand()
        : base(
            "inspect",
            "Says how a flow record is read: its step, dates, sites, units and gaps.",
            "watersim inspect nile/nile.csv",
            "watersim inspect gauge.txt --step month --convert-to hm3 --out monthly.csv"
        )
    {
        records = new RecordArguments(this);
        var convertTo = new KeySchema("convert_to", Schema.Text, "Puts the flows into this unit.");
        conversion = new KeyOptions(this, new ObjectSchema(convertTo));
        AddOptions(output, json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var diagnostics = new Diagnostics();
        var unit = conversion.Read(parsed, diagnostics)["convert_to"]?.Unit();
        diagnostics.ThrowIfErrors();

        var (ensemble, whole) = records.Load(parsed, trim: false);
        if (unit is not null)
            ensemble = ensemble.WithEachTrace(trace => trace.ConvertedTo(unit, records.Where(parsed)));

        Screen.Answer(RecordSummary.Of(ensemble, whole), parsed.GetValue(json), summary =>
            Show(summary, ensemble, whole)
        );
        foreach (string warning in ensemble.Warnings)
            Screen.Warning(warning);
        if (parsed.GetValue(output) is { } path)
            records.Write(parsed, path, csv => Write(csv, ensemble.Traces));
    }

    private static void Show(RecordSummary summary, RecordEnsemble ensemble, FlowRecord whole)
    {
        Screen.Line(Extent(summary, ensemble.Traces[0]));
        Screen.Line();

        List<string[]> rows = [];
        foreach (var site in summary.Sites)
        {
            string[] counts = [$"{site.Count:N0}", $"{site.Missing:N0}", $"{site.Zeros:N0}"];
            string[] figures = [NumberOrBlank(site.Mean), NumberOrBlank(site.Min), NumberOrBlank(site.Max)];
            rows.Add([site.Name, site.Unit ?? "not stated", .. counts, .. figures]);
        }

        Screen.Table(["site", "unit", "values", "missing", "zeros", "mean", "least", "greatest"], rows, textColumns: 2);

        string[] remarks = [.. Remarks(summary, ensemble.Traces[0], whole), .. summary.Notes];
        if (remarks.Length > 0)
            Screen.Line();
        foreach (string remark in remarks)
            Screen.Line(remark);
    }

    private static string Extent(RecordSummary summary, FlowRecord first)
    {
        string period = $"{Dated(summary.Start, summary)} to {Dated(summary.End, summary)}";
        if (summary.Traces > 1)
            return $"{summary.Traces:N0} {first.Step.Adjective()} traces, {period}.";
        if (first.Columns[0].IsAsWritten)
            return $"Days of a climate model, {period}.";
        return $"{Figures.Count(first.Length, first.Step.Name())}, {first.Period}.";
    }

    // No finer than the step.
    private static string Dated(string date, RecordSummary summary) =>
        summary.Step switch
        {
            TimeStep.Year => date[..^"-01-01".Length],
            TimeStep.Month => date[..^"-01".Length],
            _ => date,
        };

    private static string NumberOrBlank(double value) => double.IsNaN(value) ? "" : Figures.Number(value);

    private static IEnumerable<string> Remarks(RecordSummary summary, FlowRecord record, FlowRecord whole)
    {
        foreach (var site in summary.Sites)
        {
            if (site.Start != summary.Start || site.End != summary.End)
                yield return $"\"{site.Name}\" runs from {site.Start} to {site.End}.";

            Gap[] dated = [.. site.Gaps.Select(gap => gap with { Start = Dated(gap.Start, summary) })];
            if (Gaps.Describe(dated, summary.Step) is { } gaps)
                yield return $"\"{site.Name}\" lacks {gaps}{(summary.Traces > 1 ? ", in one trace or more" : "")}.";
            if (site.Negatives > 0)
                yield return $"\"{site.Name}\" has {Figures.Count(site.Negatives, "negative value")}, kept as written.";
        }

        if (RecordArguments.OtherColumns(record, whole) is { } others)
            yield return others;
    }

    // An ensemble is written as "generate" writes one.
    private static void Write(TextWriter csv, IReadOnlyList<FlowRecord> traces)
    {
        var sites = traces[0].Columns;
        WriteRow("trace", "date", sites.Select(column => CsvText.Cell(column.Name)));

        // A unit goes in a row of its own, so that the sites keep their names.
        if (sites.Any(column => column.Unit is not null))
            WriteRow("", "", sites.Select(column => column.Unit?.Name));
        foreach (var (i, trace) in traces.Index())
        {
            for (int t = 0; t < trace.Length; t++)
                WriteRow($"{i + 1}", $"{trace.Calendar[t]}", trace.Columns.Select(column => Cell(column.Values[t])));
        }

        void WriteRow(string trace, string date, IEnumerable<string?> cells)
        {
            if (traces.Count > 1)
                csv.Write($"{trace},");
            csv.WriteLine(string.Join(',', cells.Prepend(date)));
        }

        static string Cell(double flow) => double.IsNaN(flow) ? "" : $"{flow:G12}";
    }
}
