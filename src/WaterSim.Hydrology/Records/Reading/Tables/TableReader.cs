using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Hydrology.Records.Reading.Series;

namespace WaterSim.Hydrology.Records.Reading.Tables;

/// <summary>Reads a table's series: when each value was observed, and to which series it belongs.</summary>
internal sealed class TableReader
{
    private const int RowsMeasured = 200;

    private readonly DatedTable table;
    private readonly Cells cells;
    private readonly TimeLayout layout;
    private readonly ColumnRoles roles;
    private readonly ReadOptions options;
    private readonly ReadingNotes notes;
    private readonly RowDateReader dateReader;

    private TableReader(DatedTable table, TimeLayout layout, ColumnRoles roles, ReadOptions options, ReadingNotes notes)
    {
        this.table = table;
        this.layout = layout;
        this.roles = roles;
        this.options = options;
        this.notes = notes;
        cells = table.Cells;
        dateReader = new RowDateReader(table, layout);
    }

    /// <exception cref="InputException">A date or a number cannot be read, or can be read in two ways.</exception>
    public static List<Readings> Read(DatedTable table, ReadOptions options, ReadingNotes notes)
    {
        int width = MeasureColumns(table);
        var layout = new TimeLayout(table, expectsMonths: options.FirstMonth is not null);

        // A row with a word such as "Annual" in place of its month sums up the others.
        if (layout.Parts.Month is { } month)
            table.Lines.RemoveAll(line => TimeVocabulary.NamesWholeYear(table.Cells.Split(line, month + 1)[month]));
        if (table.Lines.Count == 0)
            return [];

        if (layout.HasTwelveUnnamed)
            notes.Note(AboutTwelveColumns(areMonths: layout.IsWide));
        return new TableReader(table, layout, ColumnRoles.Of(table, layout, width), options, notes).ReadSeries();
    }

    // Returns the number of columns. Where spaces align them, it also has short rows read by position.
    private static int MeasureColumns(DatedTable table)
    {
        var cells = table.Cells;
        cells.AlignTo(null);
        int stride = 1 + (table.Lines.Count / RowsMeasured);
        int[][] edges = [.. table.Lines.Where((_, row) => row % stride == 0).Select(line => cells.Split(line).Edges())];
        int widest = edges.Max(row => row.Length);
        if (widest > Cells.MaxColumns)
        {
            throw new InputException(
                cells.Sheet.At(table.Lines[0]),
                $"The table has more than the limit of {Cells.MaxColumns:N0} columns.",
                "Split it."
            );
        }

        if (!cells.AreSeparatedBySpaces)
            return table.HasHeadings ? table.Headings.Length : widest;

        // The last cell's edge may be ragged.
        int[][] fullRows = Array.FindAll(edges, row => row.Length == widest);
        int alignedRows = fullRows.Count(row => row.AsSpan(..^1).SequenceEqual(fullRows[0].AsSpan(..^1)));
        if (2 * alignedRows > fullRows.Length)
            cells.AlignTo(fullRows[0]);
        return widest;
    }

    private static string AboutTwelveColumns(bool areMonths)
    {
        string option = ReadOptions.Named("first_month");
        if (areMonths)
        {
            return "The twelve columns after the year were read as its months. "
                + $"If they are sites, head them with their names, and leave {option} out.";
        }

        return "The twelve columns after the year were read as sites. "
            + $"If they are months, set {option}: 1 for January.";
    }

    private List<Readings> ReadSeries()
    {
        var values = EmptyValueColumns();
        var times = Resolve(ReadRows(values));

        // A wide table has cells for days that a month does not have.
        var dates = times.Dates;
        var rows = IndexList.Of(Enumerable.Range(0, dates.Length).Where(row => dates[row].ExistsIn(times.Calendar)));
        if (rows.Count == 0)
            return [];

        var unitColumn = roles.Unit is { } index ? new UnitColumn(table, index, rows, LineOf) : null;
        var keys = new SeriesKeys(table, times, rows, LineOf, roles.Keys, PossibleKeys(values));
        var notKeys = Array.FindAll(values, column => !keys.Uses(column.Index));
        var columns = new SeriesChooser(table, options, notes).Choose(notKeys, unitColumn);
        if (columns.Length == 0)
            return [];
        return new SeriesSplitter(table, keys, unitColumn, options.Unit).Split(new Readings(times, rows, columns));
    }

    // Each cell of a wide table counts as a row.
    private int LineOf(int row) => table.Lines[layout.IsWide ? row / layout.Across.Length : row];

    // All the columns of a wide table make one series.
    private ValueColumn[] EmptyValueColumns()
    {
        char decimalMark = options.DecimalMark ?? DecimalMark.Of(cells, table.Lines, roles.Values, notes);
        string[] missing = [.. options.Missing, .. MissingCodes.DeclaredIn(table.Preamble)];
        int rows = table.Lines.Count;
        if (layout.IsWide)
            return [new ValueColumn(ValueColumn.WholeWideTable, rows * layout.Across.Length, decimalMark, missing)];
        return Array.ConvertAll(roles.Values, column => new ValueColumn(column, rows, decimalMark, missing));
    }

    // Fills the columns, and returns each row's date.
    private WrittenDate[] ReadRows(ValueColumn[] values)
    {
        var across = layout.Across;
        int lastValueColumn = roles.Values.DefaultIfEmpty().Max();
        bool hasSeveralValues = values.Length > 1 || layout.HasMonthsAcross;
        bool checksShortRows = table.HasHeadings && cells.AreSeparatedBySpaces && hasSeveralValues;
        bool checksLongRows = table.HasHeadings && cells.Separator is ',' or ' ';

        var dates = new WrittenDate[table.Lines.Count];
        for (int row = 0; row < dates.Length; row++)
        {
            cells.Split(table.Lines[row]);
            if (checksLongRows)
                RefuseExtraValue();
            if (checksShortRows)
                WarnOfShortRow(table.Lines[row], lastValueColumn);

            dates[row] = dateReader.Read();
            if (layout.IsWide)
            {
                for (int i = 0; i < across.Length; i++)
                    values[0].Read(cells, across[i].Index, (row * across.Length) + i);
            }
            else
            {
                foreach (var column in values)
                    column.Read(cells, column.Index, row);
            }
        }

        return dates;
    }

    // A cell too many would have moved values under other headings.
    private void RefuseExtraValue()
    {
        int headings = table.Headings.Length;
        var extra = cells[headings];
        if (!NumberText.StartsWithDigit(extra) || !NumberText.IsNumber(extra))
            return;

        string mark = cells.AreSeparatedBySpaces ? "space" : "comma";
        throw new InputException(
            cells.At(headings),
            $"This row has more values than the {headings} headings, perhaps because a number has a {mark} in it.",
            "Put such numbers in quotes, separate the columns with semicolons, or add the missing heading."
        );
    }

    private void WarnOfShortRow(int line, int lastValueColumn)
    {
        bool hasSomeValues = cells.Count > table.DateColumn.Index + 1;
        if (!hasSomeValues || cells.Count > lastValueColumn)
            return;
        notes.Warn(
            $"Line {cells.Sheet.NumberOf(line)} is short, and its values were taken to be the first of the row. "
                + "Write NA for a missing one."
        );
    }

    // From the lines' dates as written.
    private RowTimes Resolve(WrittenDate[] dates)
    {
        var resolver = new DateResolver(DateCellOn, options, notes);
        var declared = CalendarFinder.DeclaredIn(table.Preamble);
        if (layout.IsWide)
        {
            resolver.SettleMonths(dates);
            dates = DatesAcross(dates);
        }

        var resolution = RowTimes.FinestPartOf(dates);
        if (table.DateColumn.IsYear)
            new WaterYears(table, layout, dateReader.YearIsSpan, options, notes).Settle(dates);

        var calendar = layout.IsWide ? options.Calendar ?? declared : resolver.Settle(dates, declared);
        return new RowTimes(dates, resolution, calendar ?? RecordCalendar.Standard, row => cells.Sheet.At(LineOf(row)));
    }

    private WrittenCell DateCellOn(int tableLine)
    {
        var column = table.DateColumn;
        cells.Split(table.Lines[tableLine]);
        return new WrittenCell(cells.At(column.Index), column.IsYear ? "" : cells.Text(column.Index));
    }

    // One for each cell of a wide table, row by row.
    private WrittenDate[] DatesAcross(WrittenDate[] rows)
    {
        var across = layout.Across;
        var dates = new WrittenDate[rows.Length * across.Length];
        for (int i = 0; i < dates.Length; i++)
        {
            var row = rows[i / across.Length];
            var column = across[i % across.Length];
            dates[i] = column.Month > 0 ? row with { Month = column.Month } : row with { Day = column.Day };
        }

        return dates;
    }

    // The columns that may tell series apart, though their headings do not say so.
    private int[] PossibleKeys(ValueColumn[] values)
    {
        if (layout.IsWide)
            return roles.NotTime;

        bool MayBeKey(ValueColumn column) =>
            values.Length > 1 && column.MayBeKey && !table.Caption(column.Index).IsFlow;
        int[] columns = [.. values.Where(MayBeKey).Select(column => column.Index)];
        return roles.Unit is { } unit ? [.. columns, unit] : columns;
    }
}
