using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading;
using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Studies.Plans;

namespace WaterSim.Inflows.Reading;

/// <summary>What the keys of <see cref="InflowsSchemas.Reading"/> ask of a record.</summary>
internal sealed class RecordRequest(Section keys)
{
    public ReadOptions Options { get; } = ReadOptionsOf(keys);

    public RecordSelection Selection { get; } = SelectionOf(keys);

    /// <summary>Every column of one file, or of several laid side by side.</summary>
    /// <param name="files">One path, a list of them, or a map of them by name.</param>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public FlowRecord Read(Field files, StudyFiles source)
    {
        bool areNamed = files.Node is Mapping;
        List<NamedRecord> records = [];
        foreach (var file in areNamed ? files.Entries() : files.OneOrMore())
        {
            if (file.Text() is not { } path)
                continue;

            string name = areNamed ? file.Name : Path.GetFileNameWithoutExtension(StudyBundle.LeafOf(path));
            var record = RecordReader.Read(path, source.Read(path, file.Where), Options);
            records.Add(new NamedRecord(name, record));
        }

        if (records.Count == 0)
            throw new InputException(files.Where, "\"record\" names no file.", "Give the file of observed flows.");
        if (records.Count == 1 && !areNamed)
            return WithStatedKinds(records[0].Record);
        return WithStatedKinds(RecordJoiner.Join(records, rename: areNamed, files.Where));
    }

    /// <summary>
    /// The columns that <c>sites</c> names, or else those among <paramref name="namesUsed"/>, or else the flows, or
    /// else all.
    /// </summary>
    /// <exception cref="InputException">A name is no column's.</exception>
    public FlowRecord Choose(FlowRecord record, IReadOnlySet<string>? namesUsed = null)
    {
        var sites = keys["sites"]?.OneOrMore() ?? [];
        RecordColumn[] chosen = [.. sites.SelectMany(site => ColumnsNamed(site, record)).Distinct()];
        if (chosen.Length == 0 && namesUsed is not null)
            chosen = [.. record.ColumnsNamed(namesUsed)];
        if (chosen.Length > 0)
            return record with { Columns = chosen };

        var flows = record.OnlyFlows();
        return flows.Columns.Count > 0 ? flows : record;
    }

    /// <summary>A column's quantity, or what <c>kinds</c> says instead.</summary>
    public ColumnQuantity QuantityOf(string column, ColumnQuantity shown) =>
        Options.Kinds.TryGetValue(column, out var kind) ? shown.As(kind) : shown;

    /// <exception cref="InputException"><c>kinds</c> names a column that is not among these.</exception>
    public void CheckKindsAreOf(IReadOnlyList<string> columns)
    {
        if (keys["kinds"]?.Entries().FirstOrDefault(entry => !columns.Contains(entry.Name)) is not { } stray)
            return;

        string advice = Spelling.Advise(stray.Name, columns, "columns");
        throw new InputException(stray.KeyWhere, $"There is no column \"{stray.Name}\".", advice);
    }

    // The reader has applied them by the file's own names. Joining files may have given a column another.
    private FlowRecord WithStatedKinds(FlowRecord record)
    {
        CheckKindsAreOf([.. record.Names()]);
        return record.WithEachColumn(WithStatedKind);
    }

    private RecordColumn WithStatedKind(RecordColumn column)
    {
        var quantity = QuantityOf(column.Name, QuantityOf(column.Site, column.Quantity));
        return column with { Quantity = quantity, Unit = quantity.IsFlow ? column.Unit ?? Options.Unit : column.Unit };
    }

    private static RecordColumn[] ColumnsNamed(Field site, FlowRecord record)
    {
        string name = site.Text() ?? "";
        RecordColumn[] found = [.. record.ColumnsNamed(new HashSet<string> { name })];
        if (found.Length > 0)
            return found;

        string advice = Spelling.Advise(name, record.Names(), "columns");
        throw new InputException(site.Where, $"The record has no column \"{name}\".", advice);
    }

    private static ReadOptions ReadOptionsOf(Section keys)
    {
        string[] missing = keys["missing"]?.Texts() ?? [];
        return new ReadOptions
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
            Calendar = RecordCalendar.Named(keys["calendar"]?.Choice(RecordCalendar.Names)),
            FirstYear = (int?)keys["first_year"]?.Integer(1, 9999),
            FirstMonth = (int?)keys["first_month"]?.Integer(1, 12),
            Undated = keys["first_date"]?.Days() is { } period ? new StepCalendar(period.Step, period.First) : null,
            YearLabelsStart = keys["year_label"]?.Choice("end", "start") == "start",
            Missing = missing,
            KeepsCodes = missing.Contains("none"),
            Unit = keys["unit"]?.Unit(),
            Kinds = (keys["kinds"]?.Entries() ?? []).ToDictionary(entry => entry.Name, KindIn),
        };
    }

    private static QuantityKind KindIn(Field entry) =>
        entry.Choice<QuantityKind>(ColumnQuantity.KindNames) ?? QuantityKind.Flow;

    private static RecordSelection SelectionOf(Section keys) =>
        new()
        {
            From = keys["from"]?.Days()?.First,
            Until = keys["until"]?.Days()?.Last,
            YearStart = (int)(keys["year_start"]?.Integer(1, 12) ?? 1),
            Fill = keys["fill"]?.Choice<FillMethod>(Gaps.MethodNames),
        };
}
