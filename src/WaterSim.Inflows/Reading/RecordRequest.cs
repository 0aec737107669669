using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Inflows.Reading;

/// <summary>What the keys of <see cref="InflowsSchemas.Reading"/> ask of a record.</summary>
internal sealed class RecordRequest(Section keys)
{
    public ReadOptions Options { get; } =
        new()
        {
            Encoding = keys["encoding"]?.Text(),
            Sheet = keys["sheet"]?.Text(),
            DecimalMark = keys["decimal"]?.Choice("point", "comma") switch
            {
                "point" => '.',
                "comma" => ',',
                _ => null,
            },
            DateOrder = keys["date_order"]?.Choice<DateOrder>(InflowsSchemas.DateOrders),
            FirstYear = (int?)keys["first_year"]?.Integer(1, 9999),
            FirstMonth = (int?)keys["first_month"]?.Integer(1, 12),
            Undated = keys["first_date"]?.Days() is var (first, _, step) ? new StepCalendar(step, first) : null,
            YearLabelsStart = keys["year_label"]?.Choice("end", "start") == "start",
            Missing = [.. keys["missing"]?.OneOrMore().Select(code => code.Text()).OfType<string>() ?? []],
            KeepsCodes = keys["missing"]?.OneOrMore().Any(code => code.Text() == "none") ?? false,
            Unit = keys["unit"]?.Unit(),
        };

    public RecordSelection Selection { get; } =
        new()
        {
            From = keys["from"]?.Days()?.First,
            Until = keys["until"]?.Days()?.Last,
            YearStart = (int)(keys["year_start"]?.Integer(1, 12) ?? 1),
            Fill = keys["fill"]?.Choice<FillMethod>(Gaps.MethodNames),
        };

    /// <summary>Every column of one file, or of several laid side by side.</summary>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public FlowRecord Read(Field files, StudyFiles source)
    {
        bool areNamed = files.Node is Mapping;
        List<(string Name, FlowRecord Record)> records = [];
        foreach (var file in areNamed ? files.Entries() : files.OneOrMore())
        {
            if (file.Text() is { } path)
                records.Add(
                    (
                        areNamed ? file.Name : Path.GetFileNameWithoutExtension(StudyBundle.LeafOf(path)),
                        RecordReader.Read(path, source.Read(path, file.Where), Options)
                    )
                );
        }

        return records.Count == 0
                ? throw new InputException(files.Where, "\"record\" names no file.", "Give the file of observed flows.")
            : records.Count == 1 && !areNamed ? records[0].Record
            : RecordJoiner.Join(records, areNamed, files.Where);
    }

    /// <summary>
    /// The columns that were named, or else those that <paramref name="isWanted"/>, or else the flows.
    /// </summary>
    /// <exception cref="InputException">A name is no column's.</exception>
    public FlowRecord Choose(FlowRecord record, Func<RecordColumn, bool>? isWanted = null)
    {
        RecordColumn Named(Field site) =>
            record.Columns.FirstOrDefault(column => column.Name == site.Text())
            ?? throw new InputException(
                site.Where,
                $"The record has no column \"{site.Text()}\".",
                Spelling.Advise(site.Text() ?? "", record.Columns.Select(c => c.Name), "columns")
            );

        RecordColumn[] named = [.. keys["sites"]?.OneOrMore().Select(Named).Distinct() ?? []];
        RecordColumn[] chosen =
            named.Length > 0 ? named : [.. record.Columns.Where(column => isWanted?.Invoke(column) == true)];
        return chosen.Length > 0 ? record with { Columns = chosen }
            : record.Flows() is { Columns.Count: > 0 } flows ? flows
            : record;
    }
}
