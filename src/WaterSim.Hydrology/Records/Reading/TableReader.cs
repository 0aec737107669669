using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>When one value of a series was observed, and where it is written.</summary>
/// <param name="Day">A <see cref="StepCalendar.DayNumber"/>.</param>
/// <param name="Time">Seconds since midnight.</param>
internal readonly record struct Stamp(long Day, int Time, int Line);

/// <summary>Series that share their rows, in the order of the file.</summary>
/// <param name="Resolution">The finest part that the dates have.</param>
internal sealed record Readings(Stamp[] Stamps, IReadOnlyList<Column> Columns, TimeStep Resolution);

/// <summary>Reads a table's series.</summary>
internal sealed class TableReader(Cells cells, Anchor anchor, Table table, ReadOptions options, Remarks remarks)
{
    private const string DefaultName = "flow";
    private const int Sampled = 200;

    private readonly List<int> lines = table.Lines;

    public IEnumerable<Readings> Read()
    {
        int width = Measure();
        var layout = new TimeLayout(cells, anchor, table);
        int[] others = [.. Enumerable.Range(0, width).Where(column => !layout.Columns.Contains(column) && !layout.Across.Any(across => across.Column == column))];
        int[] keys = Array.FindAll(others, column => IsKey(column, others) || IsUnitColumn(column));
        int[] numeric = layout.Across.Length > 0
            ? Array.ConvertAll(layout.Across, across => across.Column)
            : [.. others.Except(keys).Where(column => !Vocabulary.IsLabel(Vocabulary.Words(table.Heading(column))))];
        if (numeric.Length == 0 && keys.Length > 0)
            (numeric, keys) = (keys[^1..], keys[..^1]);

        char mark = options.DecimalMark ?? DecimalMark.Of(cells, lines, numeric, remarks);
        string[] missing = [.. options.Missing, .. ValueColumn.DeclaredCodes(table.Preamble)];
        var values = layout.Across.Length > 0
            ? [new ValueColumn(-1, lines.Count * numeric.Length, mark, missing)]
            : Array.ConvertAll(numeric, column => new ValueColumn(column, lines.Count, mark, missing));
        var dates = ReadRows(layout, values, numeric.DefaultIfEmpty().Max());

        var dating = new Dating(cells, anchor, lines, options, remarks);
        bool labelsStart = options.YearLabelsStart || layout.YearIsSpan;
        if (anchor.IsYear && layout.Across.Length == 0 && dates[0].Month > 0)
            dating.FromWaterYears(dates, labelsStart);
        dating.Settle(dates, mustExist: layout.Across.Length == 0);

        var kept = Keep(values);
        var readings = layout.Across.Length > 0 ? Unfold(layout.Across, dates, kept, dating, labelsStart) : Stamped(dates, [.. lines], kept);
        int[] words = [.. values.Where(column => column.Index >= 0 && 2 * column.Numbers < lines.Count).Select(column => column.Index)];
        return kept.Length == 0 ? [] : SeriesKeys.Split(readings, cells, table, keys, words);
    }

    private static Readings Stamped(WrittenDate[] dates, int[] lines, Column[] columns) => new(
        [.. dates.Select((date, i) => new Stamp(Dating.DayNumber(date), date.Time, lines[i]))],
        columns,
        Array.Exists(dates, date => date.Day > 0) ? TimeStep.Day : Array.Exists(dates, date => date.Month > 0) ? TimeStep.Month : TimeStep.Year);

    // The number of columns. Where they are aligned by spaces, short rows are from now on read by position.
    private int Measure()
    {
        cells.AlignTo(null);
        int[][] edges = [.. lines.Where((_, i) => i % (1 + (lines.Count / Sampled)) == 0).Select(line => cells.Split(line).Edges())];
        int widest = edges.Max(row => row.Length);
        if (widest > Cells.MostColumns)
            throw new InputException(cells.Sheet.At(lines[0]), $"The table has more than the limit of {Cells.MostColumns:N0} columns.", "Split it.");

        int[][] full = Array.FindAll(edges, row => row.Length == widest);
        if (cells.Separator == ' ' && 2 * full.Count(row => row.AsSpan(..^1).SequenceEqual(full[0].AsSpan(..^1))) > full.Length)
            cells.AlignTo(full[0]);
        return table.Headings.Length > 0 && cells.Separator != ' ' ? table.Headings.Length : widest;
    }

    // With no headings, what stands before the date names the station.
    private bool IsKey(int column, int[] others) => table.Headings.Length > 0
        ? Vocabulary.IsKey(Vocabulary.Words(table.Heading(column))) && (column < others[^1] || !NumberText.IsNumber(cells.Split(lines[0])[column]))
            && !HoldsFlows(column)
        : column < anchor.Column && others[^1] > anchor.Column;

    // A column headed "river" or "gauge" may hold the river's name, or its flows.
    private bool HoldsFlows(int column) => table.Heading(column).ToLowerInvariant() is "river" or "gauge" or "gage" && column > anchor.Column
        && lines.Take(Sampled).Any(line => NumberText.IsNumber(cells.Split(line)[column]));

    private WrittenDate[] ReadRows(TimeLayout layout, ValueColumn[] values, int lastValue)
    {
        var dates = new WrittenDate[lines.Count];
        var across = layout.Across;
        for (int row = 0; row < dates.Length; row++)
        {
            cells.Split(lines[row]);
            CheckWidth(lines[row], lastValue, values.Length > 1 || across is [{ Month: > 0 }, ..]);
            dates[row] = layout.Read(dates[Math.Max(0, row - 1)]);
            for (int i = 0; i < across.Length; i++)
                values[0].Read(cells, across[i].Column, (row * across.Length) + i);
            for (int i = 0; across.Length == 0 && i < values.Length; i++)
                values[i].Read(cells, values[i].Index, row);
        }

        return dates;
    }

    // A cell too many or too few would move values under other headings.
    private void CheckWidth(int line, int lastValue, bool hasSeveral)
    {
        int headed = table.Headings.Length;
        if (cells.Separator is ',' or ' ' && headed > 0 && cells[headed] is [>= '0' and <= '9', ..] extra && NumberText.IsNumber(extra))
        {
            throw new InputException(
                cells.At(headed),
                $"This row has more values than the {headed} headings, perhaps because a number has a {(cells.Separator == ',' ? "comma" : "space")} in it.",
                "Put such numbers in quotes, separate the columns with semicolons, or add the missing heading.");
        }

        if (cells.Separator == ' ' && hasSeveral && cells.Count <= lastValue && cells.Count > anchor.Column + 1 && headed > 0)
            remarks.Warn($"Line {cells.Sheet.NumberOf(line)} is short, and its values were taken to be the first of the row. Write NA for a missing one.");
    }

    // Columns of words, of nothing but codes, or that only number the rows are no series.
    private Column[] Keep(ValueColumn[] values)
    {
        var kept = Array.FindAll(values, column => column.Numbers > column.Garbled && !IsRowNumber(column));
        if (kept.Length == 0 && values.Length > 0)
            values[0].RefuseGarbled();
        var varying = Array.FindAll(kept, column => table.Heading(Math.Max(0, column.Index)).Length > 0 || Series.Sd(column.Values) > 0);
        kept = varying.Length > 0 ? varying : kept[..Math.Min(1, kept.Length)];

        string NameOf(ValueColumn column) => column.Index >= 0 && table.Heading(column.Index) is { Length: > 0 } heading ? heading
            : kept.Length > 1 ? $"{DefaultName}{Array.IndexOf(kept, column) + 1}"
            : DefaultName;
        foreach (var column in options.KeepsCodes ? [] : kept)
        {
            var (note, warning) = column.DropCodes(NameOf(column));
            if (note is not null)
                remarks.Note(note);
            if (warning is not null)
                remarks.Warn(warning);
        }

        kept = Array.FindAll(kept, column => column.Numbers > 0);
        var meanings = ColumnMeanings.Of(table, kept, UnitInRows());
        return [.. kept.Zip(meanings, (column, meaning) =>
        {
            if (meaning.Kind == ColumnKind.Flow)
                column.RefuseGarbled();
            var unit = meaning.Kind == ColumnKind.Other ? meaning.Unit : options.Unit ?? meaning.Unit;
            if (meaning.Unit is { } stated && stated.CubicMetresIn(TimeStep.Day, 1) != unit!.CubicMetresIn(TimeStep.Day, 1) && stated.Volume != unit)
                remarks.Warn($"The file gives its flows in {stated}, but they were read as {unit}, as \"unit\" says.");
            return new Column(NameOf(column), column.Values) { Kind = meaning.Kind, Unit = unit };
        })];
    }

    private bool IsUnitColumn(int column) => Vocabulary.NamesUnit(Vocabulary.Words(table.Heading(column))) && !NumberText.IsNumber(cells.Split(lines[0])[column]);

    private FlowUnit? UnitInRows() => Enumerable.Range(0, table.Headings.Length).FirstOrDefault(IsUnitColumn, -1) is >= 0 and var column
        && lines.Select(line => cells.Split(line, column + 1).Text(column)).Where(text => text.Length > 0).Distinct().ToArray() is [var only]
        ? UnitFinder.InCell(only)
        : null;

    // It takes two signs of three: the heading, a place before the date, and counting the rows.
    private bool IsRowNumber(ValueColumn column)
    {
        double[] values = column.Values;
        bool isBefore = column.Index < anchor.Column, counts = values.Length > 12 && values[0] is 0 or 1 && values[^1] == values[0] + values.Length - 1;
        bool isHeadedSo = column.Index >= 0 && (table.Headings.Length > 0 || isBefore) && Vocabulary.IsCounter(Vocabulary.Words(table.Heading(column.Index)));
        return column.Index >= 0 && (isHeadedSo ? isBefore || counts : isBefore && counts);
    }

    // A table that runs across becomes one long series. Days that a month does not have are dropped.
    private Readings Unfold(Across[] across, WrittenDate[] dates, Column[] columns, Dating dating, bool labelsStart)
    {
        bool isWaterYear = Array.Exists(across, column => column.YearsOn > 0);
        if (isWaterYear)
            dating.NoteWaterYears(dates[0].Year, across[0].Month, labelsStart);

        WrittenDate[] all = [.. dates.SelectMany(date => across.Select(column => column.Month > 0
            ? date with { Year = date.Year + column.YearsOn - (isWaterYear && !labelsStart ? 1 : 0), Month = column.Month }
            : date with { Day = column.Day }))];
        int[] real = [.. Enumerable.Range(0, all.Length).Where(i => Dating.Exists(all[i]))];
        return Stamped(
            Array.ConvertAll(real, i => all[i]),
            Array.ConvertAll(real, i => lines[i / across.Length]),
            Array.ConvertAll(columns, column => column with { Values = Series.At(column.Values, real) }));
    }
}
