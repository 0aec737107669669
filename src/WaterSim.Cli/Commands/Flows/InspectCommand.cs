using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Reading;

namespace WaterSim.Cli.Commands.Flows;

internal sealed class InspectCommand : ICommandDefinition
{
    public Command Create()
    {
        var command = new CommandWithExample(
            "inspect",
            "Says how a flow record is read: its step, dates, sites, units and gaps.",
            "watersim inspect nile/nile.csv\nwatersim inspect gauge.txt --step month --convert-to hm3 --out monthly.csv"
        );
        var records = new RecordArguments(command);
        var convert = new KeyOptions(
            command,
            new ObjectSchema(new KeySchema("convert_to", Schema.Text, "Puts the flows into this unit."))
        );
        var output = new Option<string>("--out") { Description = "Writes the record as plain CSV.", HelpName = "FILE" };
        var json = CommonOptions.Json();
        command.Options.Add(output);
        command.Options.Add(json);
        command.SetAction(parsed =>
        {
            var diagnostics = new Diagnostics();
            var unit = convert.Read(parsed, diagnostics)["convert_to"]?.Unit();
            diagnostics.ThrowIfErrors();

            var (record, whole) = records.Load(parsed, trim: false);
            record = unit is null ? record : record.ConvertedTo(unit, records.Where(parsed));
            var summary = RecordSummary.Of(record, whole);
            if (parsed.GetValue(json))
                Screen.Json(summary);
            else
                Show(summary, record, whole);
            foreach (string warning in record.Warnings)
                Screen.Warning(warning);
            if (parsed.GetValue(output) is { } path)
                records.Write(parsed, path, csv => Write(csv, record));
        });
        return command;
    }

    private static void Show(RecordSummary summary, FlowRecord record, FlowRecord whole)
    {
        Screen.Line($"{Figures.Count(record.Length, record.Step.Name())}, {record.Period}.");
        Screen.Line();
        Screen.Table(
            ["site", "unit", "values", "missing", "zeros", "mean", "least", "greatest"],
            summary.Sites.Select(site =>
                (string[])
                    [
                        site.Name,
                        site.Unit ?? "not stated",
                        $"{site.Count:N0}",
                        $"{site.Missing:N0}",
                        $"{site.Zeros:N0}",
                        .. new[] { site.Mean, site.Min, site.Max }.Select(value =>
                            double.IsNaN(value) ? "" : Figures.Number(value)
                        ),
                    ]
            ),
            textColumns: 2
        );

        List<string> remarks = [];
        foreach (var (site, column) in summary.Sites.Zip(record.Columns))
        {
            if ((site.Start, site.End) != (summary.Start, summary.End))
                remarks.Add($"\"{site.Name}\" runs from {site.Start} to {site.End}.");
            if (Gaps.Describe(record, column) is { } gaps)
                remarks.Add($"\"{site.Name}\" lacks {gaps}.");
            if (site.Negatives > 0)
                remarks.Add($"\"{site.Name}\" has {Figures.Count(site.Negatives, "negative value")}, kept as written.");
        }

        if (RecordArguments.OtherColumns(record, whole) is { } others)
            remarks.Add(others);
        remarks.AddRange(record.Notes);
        if (remarks.Count > 0)
            Screen.Line();
        remarks.ForEach(remark => Screen.Line(remark));
    }

    private static void Write(TextWriter csv, FlowRecord record)
    {
        // A unit goes in a row of its own, so that the sites keep their names.
        csv.WriteLine(string.Join(',', record.Columns.Select(column => CsvText.Cell(column.Name)).Prepend("date")));
        if (record.Columns.Any(column => column.Unit is not null))
            csv.WriteLine(string.Join(',', record.Columns.Select(column => column.Unit?.Name).Prepend("")));
        for (int t = 0; t < record.Length; t++)
            csv.WriteLine(
                string.Join(
                    ',',
                    record
                        .Columns.Select(column => double.IsNaN(column.Values[t]) ? "" : $"{column.Values[t]:G12}")
                        .Prepend($"{record.Calendar[t]}")
                )
            );
    }
}
