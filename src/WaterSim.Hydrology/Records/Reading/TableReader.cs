using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>When one value of a series was observed, and where it is written.</summary>
/// <param name="Day">A <see cref="StepCalendar.DayNumber"/>.</param>
/// <param name="Time">Seconds since midnight.</param>
internal readonly record struct ObservationTime(long Day, int Time, int Line);

/// <summary>Series that share their rows, in the order of the file.</summary>
/// <param name="Resolution">The finest part that the dates have.</param>
internal sealed record Readings(ObservationTime[] Stamps, IReadOnlyList<RecordColumn> Columns, TimeStep Resolution);

/// <summary>Reads a table's series.</summary>
internal sealed class TableReader(
    Cells cells,
    DateColumn anchor,
    DatedTable table,
    ReadOptions options,
    ReadingNotes remarks
)
{
    private const string DefaultName = "flow";
    private const int Sampled = 200;

    private readonly List<int> lines = table.Lines;

    public IEnumerable<Readings> Read()
    {
        int width = Measure();
        var layout = new TimeLayout(cells, anchor, table, expectsMonths: options.FirstMonth is not null);
        var across = layout.Across;
        lines.RemoveAll(layout.SumsUpYear);
        if (lines.Count == 0)
            return [];
        if (layout.HasTwelveUnmarked)
        {
            remarks.Note(
                across.Length > 0
                    ? $"The twelve columns after the year were read as its months. If they are sites, head them with their names, and leave {ReadOptions.Named("first_month")} out."
                    : $"The twelve columns after the year were read as sites. If they are months, set {ReadOptions.Named("first_month")}: 1 for January."
            );
        }

        int[] others =
        [
            .. Enumerable.Range(0, width).Except(layout.Columns).Except(across.Select(each => each.Column)),
        ];
        int[] headedKeys = Array.FindAll(others, column => IsKey(column, others));
        int unitColumn = others.FirstOrDefault(IsUnitColumn, -1);
        int[] numeric =
            across.Length > 0
                ? Array.ConvertAll(across, each => each.Column)
                :
                [
                    .. others
                        .Except([.. headedKeys, unitColumn])
                        .Where(column => !Vocabulary.IsLabel(Vocabulary.Words(table.Heading(column)))),
                ];
        if (numeric.Length == 0 && headedKeys.Length > 0)
            (numeric, headedKeys) = (headedKeys[^1..], headedKeys[..^1]);

        char mark = options.DecimalMark ?? DecimalMark.Of(cells, lines, numeric, remarks);
        string[] missing = [.. options.Missing, .. ValueColumn.DeclaredCodes(table.Preamble)];
        var values =
            across.Length > 0
                ? [new ValueColumn(-1, lines.Count * numeric.Length, mark, missing)]
                : Array.ConvertAll(numeric, column => new ValueColumn(column, lines.Count, mark, missing));
        var (stamps, places, resolution) = Stamps(layout, ReadRows(layout, values, numeric.DefaultIfEmpty().Max()));

        var spare = values
            .Where(column => values.Length > 1 && column.MayBeKey && !table.Caption(column.Index).IsFlow)
            .Select(column => column.Index);
        var otherKeys =
            across.Length > 0 ? others
            : unitColumn < 0 ? spare
            : spare.Append(unitColumn);
        var keys = new SeriesKeys(cells, table, stamps, headedKeys, [.. otherKeys]);
        RecordColumn[] kept =
        [
            .. Keep(Array.FindAll(values, column => !keys.Uses(column.Index)), unitColumn)
                .Select(column =>
                    across.Length > 0 ? column with { Values = SeriesStatistics.At(column.Values, places) } : column
                ),
        ];
        return kept.Length == 0 ? [] : keys.Split(new Readings(stamps, kept, resolution), unitColumn, options.Unit);
    }

    // A table that runs across becomes one long series, without the days that a month does not have. Places are those
    // of the values that stay.
    private (ObservationTime[] Stamps, int[] Places, TimeStep Resolution) Stamps(TimeLayout layout, WrittenDate[] dates)
    {
        var across = layout.Across;
        var dating = new DateResolver(cells, anchor, lines, options, remarks);
        if (across.Length > 0)
        {
            dating.Settle(dates, mustExist: false);
            dates =
            [
                .. dates.SelectMany(date =>
                    across.Select(each =>
                        each.Month > 0 ? date with { Month = each.Month } : date with { Day = each.Day }
                    )
                ),
            ];
        }

        var resolution =
            Array.Exists(dates, date => date.Day > 0) ? TimeStep.Day
            : Array.Exists(dates, date => date.Month > 0) ? TimeStep.Month
            : TimeStep.Year;
        if (anchor.IsYear)
            new WaterYears(layout, options, remarks).Settle(dates);
        if (across.Length == 0)
            dating.Settle(dates, mustExist: true);

        int[] places = [.. Enumerable.Range(0, dates.Length).Where(i => DateResolver.Exists(dates[i]))];
        return (
            Array.ConvertAll(places, i => new ObservationTime(
                DateResolver.DayNumber(dates[i]),
                dates[i].Time,
                lines[i / Math.Max(1, across.Length)]
            )),
            places,
            resolution
        );
    }

    // The number of columns. Where they are aligned by spaces, short rows are from now on read by position.
    private int Measure()
    {
        cells.AlignTo(null);
        int[][] edges =
        [
            .. lines.Where((_, i) => i % (1 + (lines.Count / Sampled)) == 0).Select(line => cells.Split(line).Edges()),
        ];
        int widest = edges.Max(row => row.Length);
        if (widest > Cells.MaxColumns)
            throw new InputException(
                cells.Sheet.At(lines[0]),
                $"The table has more than the limit of {Cells.MaxColumns:N0} columns.",
                "Split it."
            );

        int[][] full = Array.FindAll(edges, row => row.Length == widest);
        if (
            cells.Separator == ' '
            && 2 * full.Count(row => row.AsSpan(..^1).SequenceEqual(full[0].AsSpan(..^1))) > full.Length
        )
            cells.AlignTo(full[0]);
        return table.Headings.Length > 0 && cells.Separator != ' ' ? table.Headings.Length : widest;
    }

    // With no headings, what stands before the date names the station.
    private bool IsKey(int column, int[] others) =>
        table.Headings.Length > 0
            ? Vocabulary.IsKey(Vocabulary.Words(table.Heading(column)))
                && (column < others[^1] || !NumberText.IsNumber(cells.Split(lines[0])[column]))
                && !HoldsFlows(column)
            : column < anchor.Column && others[^1] > anchor.Column;

    // A column headed "river" or "gauge" may hold the river's name, or its flows.
    private bool HoldsFlows(int column) =>
        table.Heading(column).ToLowerInvariant() is "river" or "gauge" or "gage"
        && column > anchor.Column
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
        if (
            cells.Separator is ',' or ' '
            && headed > 0
            && cells[headed] is [>= '0' and <= '9', ..] extra
            && NumberText.IsNumber(extra)
        )
        {
            throw new InputException(
                cells.At(headed),
                $"This row has more values than the {headed} headings, perhaps because a number has a {(cells.Separator == ',' ? "comma" : "space")} in it.",
                "Put such numbers in quotes, separate the columns with semicolons, or add the missing heading."
            );
        }

        if (
            cells.Separator == ' '
            && hasSeveral
            && cells.Count <= lastValue
            && cells.Count > anchor.Column + 1
            && headed > 0
        )
            remarks.Warn(
                $"Line {cells.Sheet.NumberOf(line)} is short, and its values were taken to be the first of the row. Write NA for a missing one."
            );
    }

    // Columns of words, of nothing but codes, or that only number the rows are no series.
    private RecordColumn[] Keep(ValueColumn[] values, int unitColumn)
    {
        var kept = Array.FindAll(values, column => column.Numbers > column.Garbled && !IsRowNumber(column));
        if (kept.Length == 0 && values.Length > 0)
            values[0].RefuseGarbled();
        var varying = Array.FindAll(kept, column =>
            table.Heading(Math.Max(0, column.Index)).Length > 0 || SeriesStatistics.Sd(column.Values) > 0
        );
        kept = varying.Length > 0 ? varying : kept[..Math.Min(1, kept.Length)];

        string NameOf(ValueColumn column) =>
            column.Index >= 0 && table.Heading(column.Index) is { Length: > 0 } heading ? heading
            : kept.Length > 1 ? $"{DefaultName}{Array.IndexOf(kept, column) + 1}"
            : DefaultName;
        foreach (var column in options.KeepsCodes ? [] : kept)
            column.DropCodes(NameOf(column), remarks);

        kept = Array.FindAll(kept, column => column.Numbers > 0);

        // A unit in one column's heading says nothing of the next column, but all of those that run across are one
        // series.
        var general = UnitInRows(unitColumn)
            ?? UnitFinder.InPreamble(
                kept is [{ Index: < 0 }] ? [.. table.Preamble, .. table.Headings, .. table.Units] : table.Preamble
            );
        var meanings = ColumnMeanings.Of(
            Array.ConvertAll(kept, column => table.Caption(column.Index)),
            Array.ConvertAll(kept, column => column.Values),
            general
        );
        return [.. kept.Zip(meanings, (column, meaning) =>
            {
                if (meaning.Kind == ColumnKind.Flow)
                    column.RefuseGarbled();
                var unit = meaning.Kind == ColumnKind.Other ? meaning.Unit : options.Unit ?? meaning.Unit;
                if (
                    meaning.Unit is { } stated
                    && stated.CubicMetresIn(TimeStep.Day, 1) != unit!.CubicMetresIn(TimeStep.Day, 1)
                    && stated.Volume != unit
                )
                    remarks.Warn(
                        $"The file gives its flows in {stated}, but they were read as {unit}, as \"unit\" says."
                    );
                return new RecordColumn(NameOf(column), column.Values)
                {
                    Kind = meaning.Kind,
                    Unit = unit,
                    IsGuess = meaning.IsGuess,
                };
            })];
    }

    private bool IsUnitColumn(int column) =>
        Vocabulary.NamesUnit(Vocabulary.Words(table.Heading(column)))
        && !NumberText.IsNumber(cells.Split(lines[0])[column]);

    // Where rows differ, each series finds its own.
    private FlowUnit? UnitInRows(int column) =>
        column >= 0
        && lines
            .Select(line => cells.Split(line, column + 1).Text(column))
            .Where(text => text.Length > 0)
            .Distinct()
            .ToArray()
            is [var only]
            ? UnitFinder.InCell(only)
            : null;

    // It takes two signs of three: the heading, a place before the date, and counting the rows.
    private bool IsRowNumber(ValueColumn column)
    {
        double[] values = column.Values;
        bool isBefore = column.Index < anchor.Column,
            counts = values.Length > 12 && values[0] is 0 or 1 && values[^1] == values[0] + values.Length - 1;
        bool isHeadedSo =
            column.Index >= 0
            && (table.Headings.Length > 0 || isBefore)
            && Vocabulary.IsCounter(Vocabulary.Words(table.Heading(column.Index)));
        return column.Index >= 0 && (isHeadedSo ? isBefore || counts : isBefore && counts);
    }
}
