using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Hydrology.Records.Reading.Reshaping;
using WaterSim.Hydrology.Records.Reading.Series;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Reads a flow record as an agency or a spreadsheet wrote it, by general rules and not by known layouts. It finds the
/// column of dates, then the tables around it, then each table's series, and lays them all on one calendar.
/// </summary>
internal static class RecordReader
{
    public const int MaxFileMegabytes = 256;
    public const int MaxFileBytes = MaxFileMegabytes * 1024 * 1024;
    public const int MaxLines = 10_000_000;
    public const int MaxValues = 100_000_000;

    /// <param name="file">Its name, for messages.</param>
    /// <exception cref="InputException">It cannot be read, or can be read in two ways.</exception>
    public static FlowRecord Read(string file, byte[] bytes, ReadOptions options)
    {
        if (bytes.Length > MaxFileBytes)
            throw TooLarge(file);

        var notes = new ReadingNotes();
        var sheet = SheetOf(file, TextDecoder.Unpack(file, bytes), options, notes);
        sheet = TableReshaper.WithColumnOfDates(sheet, options, notes);
        var readings = ReadTables(sheet, options, notes);
        var record = new RecordAssembler(sheet.Whole, options, notes).Assemble(readings);
        return record with { Notes = notes.Notes, Warnings = notes.Warnings };
    }

    public static InputException TooLarge(string file) =>
        new(
            new Location(file),
            $"The record holds more than the limit of {MaxFileMegabytes} MB of text.",
            "Cut it down, or split it by site."
        );

    private static Sheet SheetOf(string file, byte[] bytes, ReadOptions options, ReadingNotes notes) =>
        Workbook.Is(bytes)
            ? ChooseSheet(file, Workbook.Sheets(file, bytes), options.Sheet, notes)
            : TextDecoder.SheetOf(file, bytes, options.Encoding, notes);

    private static Sheet ChooseSheet(
        string file,
        List<(string Name, string Text)> sheets,
        string? wanted,
        ReadingNotes notes
    )
    {
        var names = sheets.Select(sheet => sheet.Name);
        var candidates = sheets.FindAll(sheet =>
            wanted is null || sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        if (candidates.Count == 0)
        {
            string advice = Spelling.Advise(wanted ?? "", names, "sheets");
            throw new InputException(new Location(file), $"There is no sheet \"{wanted}\".", advice);
        }

        // Sheets of notes come first in many workbooks. A sheet that has dated rows is read or refused, never passed
        // over.
        int firstDated = candidates.FindIndex(sheet => DateColumnFinder.HasDatedRows(new Sheet(file, sheet.Text)));
        var (name, text) = candidates[Math.Max(0, firstDated)];
        if (candidates.Count(sheet => NumberText.HasDigit(sheet.Text)) > 1)
        {
            notes.Note(
                $"Sheet \"{name}\" was read, of {string.Join(", ", names)}. "
                    + $"Set {ReadOptions.Named("sheet")} for another."
            );
        }

        return new Sheet(sheets.Count > 1 ? $"{file} ({name})" : file, text);
    }

    private static List<Readings> ReadTables(Sheet sheet, ReadOptions options, ReadingNotes notes)
    {
        var dateColumn = DateColumnFinder.Find(sheet);
        if (dateColumn.Kind == DateColumnKind.Serial)
            notes.Note("The dates are numbers, and were read as a spreadsheet's count of days from 1900.");

        var tables = TableFinder.FindAll(sheet, dateColumn, notes);
        var firstRow = tables.Count > 0 ? sheet.At(tables[0].Lines[0]) : sheet.Whole;
        List<Readings> readings = [];
        foreach (var table in tables)
            readings.AddRange(TableReader.Read(table, options, notes));

        readings.RemoveAll(series => !series.HasValues());
        if (readings.Count == 0)
        {
            throw new InputException(
                firstRow,
                "The rows have dates, but no column holds flows.",
                "Put a number beside each date."
            );
        }

        return readings;
    }
}
