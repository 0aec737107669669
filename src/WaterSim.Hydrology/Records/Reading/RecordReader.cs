using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Reads a flow record as an agency or a spreadsheet wrote it, by general rules and not by known layouts.
/// </summary>
internal static class RecordReader
{
    public const int MaxFileBytes = 256 << 20,
        MaxLines = 10_000_000,
        MaxValues = 100_000_000;

    private const int MinRows = 3;

    /// <param name="file">Its name, for messages.</param>
    /// <exception cref="InputException">It cannot be read, or can be read in two ways.</exception>
    public static FlowRecord Read(string file, byte[] bytes, ReadOptions options)
    {
        if (bytes.Length > MaxFileBytes)
            throw TooLarge(file);

        bytes = TextDecoder.Unpack(file, bytes);
        if (Workbook.Is(bytes))
            return FromWorkbook(file, Workbook.Sheets(file, bytes), options);
        var remarks = new ReadingNotes();
        return FromText(new Sheet(file, TextDecoder.Text(file, bytes, options.Encoding, remarks)), options, remarks);
    }

    public static InputException TooLarge(string file) =>
        new(
            new Location(file),
            $"The record holds more than the limit of {MaxFileBytes >> 20} MB of text.",
            "Cut it down, or split it by site."
        );

    private static FlowRecord FromWorkbook(string file, List<(string Name, string Text)> sheets, ReadOptions options)
    {
        var tried = sheets.FindAll(sheet =>
            options.Sheet is null || sheet.Name.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase)
        );
        if (tried.Count == 0)
            throw new InputException(
                new Location(file),
                $"There is no sheet \"{options.Sheet}\".",
                Spelling.Advise(options.Sheet ?? "", sheets.Select(s => s.Name), "sheets")
            );

        // Sheets of notes come first in many workbooks. A sheet that has dated rows is read or refused, never passed
        // over.
        var (name, text) = tried.FirstOrDefault(sheet => DatedRows(new Sheet(file, sheet.Text)) >= MinRows, tried[0]);
        var remarks = new ReadingNotes();
        if (tried.Count(sheet => NumberText.HasDigit(sheet.Text)) > 1)
            remarks.Note(
                $"Sheet \"{name}\" was read, of {string.Join(", ", sheets.Select(s => s.Name))}. Set {ReadOptions.Named("sheet")} for another."
            );
        return FromText(new Sheet(sheets.Count > 1 ? $"{file} ({name})" : file, text), options, remarks);
    }

    private static int DatedRows(Sheet sheet)
    {
        if (new Diagnostics().Catch(() => DateColumn.Find(sheet)) is not { } anchor)
            return 0;
        var cells = new Cells(sheet, anchor.Separator);
        return Enumerable
            .Range(0, sheet.Count)
            .Count(line => anchor.DateIn(cells.Split(line, anchor.Column + 2)[anchor.Column]) is not null);
    }

    private static FlowRecord FromText(Sheet sheet, ReadOptions options, ReadingNotes remarks)
    {
        sheet = WithColumnOfDates(sheet, options, remarks);
        var anchor = DateColumn.Find(sheet);
        if (anchor.Kind == DateColumnKind.Serial)
            remarks.Note("The dates are numbers, and were read as a spreadsheet's count of days from 1900.");

        var tables = Tables(sheet, anchor, remarks);
        var start = tables.Count > 0 ? sheet.At(tables[0].Table.Lines[0]) : sheet.Whole;
        List<Readings> readings =
        [
            .. tables.SelectMany(found =>
                new TableReader(found.Cells, found.Anchor, found.Table, options, remarks).Read()
            ),
        ];
        readings.RemoveAll(series => !series.Columns.Any(column => Array.Exists(column.Values, double.IsFinite)));
        if (readings.Count == 0)
            throw new InputException(
                start,
                "The rows have dates, but no column holds flows.",
                "Put a number beside each date."
            );

        var record = new StepDetector(sheet, remarks).Lay(readings);
        return Distinguished(record.Columns, remarks) is [_, ..] columns
            ? record with
            {
                Columns = columns,
                Notes = remarks.Notes,
                Warnings = remarks.Warnings,
            }
            : throw new InputException(
                sheet.Whole,
                "No day has enough of its readings to give a daily flow.",
                "Check the dates and times, or give one value a day."
            );
    }

    private static Sheet WithColumnOfDates(Sheet sheet, ReadOptions options, ReadingNotes remarks)
    {
        string file = sheet.Whole.File;
        if (options.Undated is { } calendar)
            return new Sheet(file, TableReshaper.Dated(sheet, calendar));

        if (TableReshaper.WithYears(sheet) is { } withYears)
        {
            remarks.Note("Each table of days and months was given the last year in the title above it.");
            return new Sheet(file, withYears);
        }

        if (
            (
                TableReshaper.Unfolded(sheet)
                ?? (TableReshaper.Turned(sheet) is { } turned && DatedRows(sheet) < MinRows ? turned : null)
            )
            is not { } onSide
        )
            return sheet;

        remarks.Note("The dates run along the top, so the table was read on its side.");
        return new Sheet($"{file} (on its side)", onSide);
    }

    // Where the heading of the dates comes again further along, tables stand side by side, each with dates of its own.
    private static List<(Cells Cells, DateColumn Anchor, DatedTable Table)> Tables(
        Sheet sheet,
        DateColumn anchor,
        ReadingNotes remarks
    )
    {
        IEnumerable<(Cells, DateColumn, DatedTable)> In(Cells cells, DateColumn own, ReadingNotes said) =>
            new TableFinder(cells, own, said).Find().Select(table => (cells, own, table));

        var aboutWhole = new ReadingNotes();
        List<(Cells Cells, DateColumn Anchor, DatedTable Table)> whole =
        [
            .. In(new Cells(sheet, anchor.Separator), anchor, aboutWhole),
        ];
        int[] dated = whole.Count > 0 && anchor.Separator != ' ' ? whole[0].Table.HeadedLike(anchor.Column) : [];
        if (dated.Length < 2)
        {
            remarks.Add(aboutWhole);
            return whole;
        }

        return
        [
            .. dated.SelectMany(
                (column, i) =>
                    In(
                        new Cells(
                            sheet,
                            anchor.Separator,
                            column - dated[0],
                            i + 1 < dated.Length ? dated[i + 1] - column : int.MaxValue
                        ),
                        anchor with
                        {
                            Column = dated[0],
                        },
                        remarks
                    )
            ),
        ];
    }

    // Columns of one name are one series unless they disagree.
    private static List<RecordColumn> Distinguished(IReadOnlyList<RecordColumn> columns, ReadingNotes remarks)
    {
        OrderedDictionary<string, RecordColumn> named = [];
        foreach (var column in columns.Where(column => Array.Exists(column.Values, double.IsFinite)))
        {
            if (named.TryGetValue(column.Name, out var earlier) && earlier.Merged(column) is { } joined)
            {
                named[column.Name] = joined;
                remarks.Note($"The columns headed \"{column.Name}\" never disagree, and were read as one series.");
                continue;
            }

            string name = column.Name;
            for (int copy = 2; named.ContainsKey(name); copy++)
                name = $"{column.Name}_{copy}";
            if (name != column.Name)
                remarks.Warn($"Two columns are headed \"{column.Name}\". The later one is called \"{name}\".");
            named[name] = column with { Name = name };
        }

        return [.. named.Values];
    }
}
