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

        var (record, whole) = records.Load(parsed, trim: false);
        if (unit is not null)
            record = record.ConvertedTo(unit, records.Where(parsed));

        Screen.Answer(RecordSummary.Of(record, whole), parsed.GetValue(json), summary => Show(summary, record, whole));
        foreach (string warning in record.Warnings)
            Screen.Warning(warning);
        if (parsed.GetValue(output) is { } path)
            records.Write(parsed, path, csv => Write(csv, record));
    }

    private static void Show(RecordSummary summary, FlowRecord record, FlowRecord whole)
    {
        Screen.Line($"{Figures.Count(record.Length, record.Step.Name())}, {record.Period}.");
        Screen.Line();

        List<string[]> rows = [];
        foreach (var site in summary.Sites)
        {
            string[] counts = [$"{site.Count:N0}", $"{site.Missing:N0}", $"{site.Zeros:N0}"];
            string[] figures = [NumberOrBlank(site.Mean), NumberOrBlank(site.Min), NumberOrBlank(site.Max)];
            rows.Add([site.Name, site.Unit ?? "not stated", .. counts, .. figures]);
        }

        Screen.Table(["site", "unit", "values", "missing", "zeros", "mean", "least", "greatest"], rows, textColumns: 2);

        string[] remarks = [.. Remarks(summary, record, whole), .. record.Notes];
        if (remarks.Length > 0)
            Screen.Line();
        foreach (string remark in remarks)
            Screen.Line(remark);
    }

    private static string NumberOrBlank(double value) => double.IsNaN(value) ? "" : Figures.Number(value);

    private static IEnumerable<string> Remarks(RecordSummary summary, FlowRecord record, FlowRecord whole)
    {
        foreach (var (site, column) in summary.Sites.Zip(record.Columns))
        {
            if (site.Start != summary.Start || site.End != summary.End)
                yield return $"\"{site.Name}\" runs from {site.Start} to {site.End}.";
            if (Gaps.Describe(record, column) is { } gaps)
                yield return $"\"{site.Name}\" lacks {gaps}.";
            if (site.Negatives > 0)
                yield return $"\"{site.Name}\" has {Figures.Count(site.Negatives, "negative value")}, kept as written.";
        }

        if (RecordArguments.OtherColumns(record, whole) is { } others)
            yield return others;
    }

    private static void Write(TextWriter csv, FlowRecord record)
    {
        var columns = record.Columns;
        WriteRow("date", columns.Select(column => CsvText.Cell(column.Name)));

        // A unit goes in a row of its own, so that the sites keep their names.
        if (columns.Any(column => column.Unit is not null))
            WriteRow("", columns.Select(column => column.Unit?.Name));
        for (int t = 0; t < record.Length; t++)
            WriteRow($"{record.Calendar[t]}", columns.Select(column => Cell(column.Values[t])));

        void WriteRow(string first, IEnumerable<string?> cells) =>
            csv.WriteLine(string.Join(',', cells.Prepend(first)));

        static string Cell(double flow) => double.IsNaN(flow) ? "" : $"{flow:G12}";
    }
}
