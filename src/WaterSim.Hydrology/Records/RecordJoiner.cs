using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Hydrology.Records;

/// <summary>Lays several gauges' records side by side, at the longest of their steps.</summary>
internal static class RecordJoiner
{
    /// <param name="rename">Whether a record's only flow takes the record's name even where its own is unique.</param>
    /// <exception cref="InputException">The records cannot share a calendar.</exception>
    public static FlowRecord Join(IReadOnlyList<(string Name, FlowRecord Record)> parts, bool rename, Location where)
    {
        var coarsest = parts.MinBy(part => part.Record.Step).Record;
        var alike = new RecordSelection
        {
            Step = coarsest.Step,
            YearStart = coarsest.Step == TimeStep.Year ? coarsest.Calendar.Start.Month : 1,
            Trim = false,
        };
        FlowRecord[] records = [.. parts.Select(part => alike.Apply(part.Record, where))];
        if (coarsest.Step == TimeStep.Year && records.Any(record => record.Calendar.Start.Month != alike.YearStart))
            throw new InputException(
                where,
                "The records' years begin in different months.",
                "Use records of the same years, or monthly ones."
            );

        var calendar = records.Select(record => record.Calendar).MinBy(own => own.Start)!;
        int length = records.Max(record => (int)calendar.StepOf(record.Calendar.Start) + record.Length);
        if ((long)length * records.Sum(record => record.Columns.Count) > RecordReader.MaxValues)
            throw new InputException(
                where,
                $"Together the records hold more than the limit of {RecordReader.MaxValues:N0} values.",
                "Use fewer of them."
            );

        var uses = records.SelectMany(record => record.Columns).CountBy(column => column.Name).ToDictionary();
        List<RecordColumn> columns = [];
        foreach (var (record, (name, _)) in records.Zip(parts))
        {
            int offset = (int)calendar.StepOf(record.Calendar.Start);
            bool hasOneFlow = record.Columns.Count(column => column.Kind == ColumnKind.Flow) == 1;
            foreach (var column in record.Columns)
            {
                double[] values = new double[length];
                Array.Fill(values, double.NaN);
                column.Values.CopyTo(values, offset);
                string label =
                    !rename && uses[column.Name] == 1 ? column.Name
                    : hasOneFlow && column.Kind == ColumnKind.Flow ? name
                    : $"{name}_{column.Name}";
                if (columns.Exists(other => other.Name == label))
                    throw new InputException(
                        where,
                        $"Two of the records have a column \"{label}\".",
                        "Name the records, as in \"record: {upper: a.csv, lower: b.csv}\"."
                    );
                var (first, rows) = column.Rows.GetOffsetAndLength(record.Length);
                columns.Add(
                    column with
                    {
                        Name = label,
                        Values = values,
                        Rows = (offset + first)..(offset + first + rows),
                    }
                );
            }
        }

        string[] Gathered(Func<FlowRecord, IEnumerable<string>> remarks) =>
            [.. records.Zip(parts).SelectMany(p => remarks(p.First).Select(text => $"{p.Second.Name}: {text}"))];
        return new FlowRecord(calendar, columns)
        {
            Notes = Gathered(record => record.Notes),
            Warnings = Gathered(record => record.Warnings),
        };
    }
}
