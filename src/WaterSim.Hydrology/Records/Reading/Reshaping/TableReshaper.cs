using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Reshaping;

/// <summary>Rewrites the kinds of table that have no column of dates, so that they have one.</summary>
internal static class TableReshaper
{
    /// <summary>How far down a sheet the headings of such a table are looked for.</summary>
    public const int MaxTitleLines = 100;

    /// <summary>A sheet of any other kind is returned as it is.</summary>
    public static Sheet WithColumnOfDates(Sheet sheet, ReadOptions options, ReadingNotes notes)
    {
        string file = sheet.Whole.File;
        if (options.Undated is { } calendar)
            return new Sheet(file, UndatedValues.WithDates(sheet, calendar));

        if (YearbookTables.WithYears(sheet) is { } withYears)
        {
            notes.Note("Each table of days and months was given the last year in the title above it.");
            return new Sheet(file, withYears);
        }

        if (OnItsSide(sheet) is { } onItsSide)
        {
            notes.Note("The dates run along the top, so the table was read on its side.");
            return new Sheet($"{file} (on its side)", onItsSide);
        }

        return sheet;
    }

    /// <summary>A way to split the sheet's lines for each separator that it holds, in order of preference.</summary>
    public static IEnumerable<Cells> WaysToSplit(Sheet sheet) =>
        Sheet.Separators.Where(sheet.Holds).Select(separator => new Cells(sheet, separator));

    private static string? OnItsSide(Sheet sheet)
    {
        if (DatesAlongTop.Find(sheet) is not { } table)
            return null;
        if (table.YearsEndToEnd() is { } series)
            return series;
        return DateColumnFinder.HasDatedRows(sheet) ? null : table.Transposed();
    }
}
