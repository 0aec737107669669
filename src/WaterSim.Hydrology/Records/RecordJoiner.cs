using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Hydrology.Records;

/// <summary>A record, and the name that tells its columns from those of the others that it is joined with.</summary>
internal sealed record NamedRecord(string Name, FlowRecord Record);

/// <summary>Lays several gauges' records side by side, at the longest of their steps.</summary>
internal static class RecordJoiner
{
    /// <param name="rename">Whether columns take their record's name even where their own is unique.</param>
    /// <exception cref="InputException">The records cannot share a calendar.</exception>
    public static FlowRecord Join(IReadOnlyList<NamedRecord> records, bool rename, Location where)
    {
        var parts = AtLongestStep(records, where);
        var calendar = new StepCalendar(parts[0].Record.Step, parts.Min(part => part.Record.Calendar.Start));
        int OffsetOf(FlowRecord record) => (int)calendar.StepOf(record.Calendar.Start);
        int length = parts.Max(part => OffsetOf(part.Record) + part.Record.Length);
        CheckSize((long)length * parts.Sum(part => part.Record.Columns.Count), where);

        var usesOfName = parts.SelectMany(part => part.Record.Columns).CountBy(column => column.Name).ToDictionary();
        var usesOfSite = parts.SelectMany(part => SitesOf(part.Record)).CountBy(column => column.Site).ToDictionary();
        List<RecordColumn> columns = [];
        HashSet<string> names = [];
        foreach (var part in parts)
        {
            bool hasOneFlow = part.Record.Columns.Count(column => column.Kind == ColumnKind.Flow) == 1;
            bool hasOneSite = SitesOf(part.Record).Count(column => column.Kind == ColumnKind.Flow) == 1;
            foreach (var column in part.Record.Columns)
            {
                bool keepsName = !rename && usesOfName[column.Name] == 1;
                string name = keepsName ? column.Name : NameWithin(part, column, hasOneFlow);
                CheckUnique(name, names, where);

                var trace = column.Trace;
                if (trace is not null && (rename || usesOfSite[trace.Site] > 1))
                    trace = trace with { Site = NameWithin(part, column with { Name = trace.Site }, hasOneSite) };
                columns.Add(Padded(column, OffsetOf(part.Record), length) with { Name = name, Trace = trace });
            }
        }

        return new FlowRecord(calendar, columns)
        {
            Notes = [.. parts.SelectMany(part => Attributed(part.Record.Notes, part))],
            Warnings = [.. parts.SelectMany(part => Attributed(part.Record.Warnings, part))],
        };
    }

    private static NamedRecord[] AtLongestStep(IReadOnlyList<NamedRecord> records, Location where)
    {
        var coarsest = records.Select(part => part.Record).MinBy(record => record.Step)!;
        bool isAnnual = coarsest.Step == TimeStep.Year;
        var selection = new RecordSelection
        {
            Step = coarsest.Step,
            YearStart = isAnnual ? coarsest.Calendar.Start.Month : 1,
            Trim = false,
        };
        NamedRecord[] parts = [.. records.Select(part => part with { Record = selection.Apply(part.Record, where) })];
        if (isAnnual && parts.Any(part => part.Record.Calendar.Start.Month != selection.YearStart))
        {
            throw new InputException(
                where,
                "The records' years begin in different months.",
                "Use records of the same years, or monthly ones."
            );
        }

        return parts;
    }

    private static IEnumerable<RecordColumn> SitesOf(FlowRecord record) =>
        record.Columns.DistinctBy(column => column.Site);

    private static string NameWithin(NamedRecord part, RecordColumn column, bool hasOneFlow) =>
        hasOneFlow && column.Kind == ColumnKind.Flow ? part.Name : $"{part.Name}_{column.Name}";

    // With gaps before and after, to fill the joint calendar.
    private static RecordColumn Padded(RecordColumn column, int offset, int length)
    {
        double[] values = new double[length];
        Array.Fill(values, double.NaN);
        column.Values.CopyTo(values, offset);

        var (firstRow, rows) = column.Rows.GetOffsetAndLength(column.Values.Length);
        int first = offset + firstRow;
        return column with { Values = values, Rows = first..(first + rows) };
    }

    private static IEnumerable<string> Attributed(IEnumerable<string> notes, NamedRecord part) =>
        notes.Select(note => $"{part.Name}: {note}");

    private static void CheckSize(long values, Location where)
    {
        if (values <= RecordReader.MaxValues)
            return;
        throw new InputException(
            where,
            $"Together the records hold more than the limit of {RecordReader.MaxValues:N0} values.",
            "Use fewer of them."
        );
    }

    private static void CheckUnique(string name, HashSet<string> earlier, Location where)
    {
        if (earlier.Add(name))
            return;
        throw new InputException(
            where,
            $"Two of the records have a column \"{name}\".",
            "Name the records, as in \"record: {upper: a.csv, lower: b.csv}\"."
        );
    }
}
