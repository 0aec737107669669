using System.Text;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Reshaping;

/// <summary>A table whose top row holds dates or years.</summary>
/// <param name="Titles">The text above it.</param>
/// <param name="Rows">Those under the top one; at least one.</param>
internal sealed record DatesAlongTop(string Titles, string[] Top, string[][] Rows)
{
    private const int MinDates = 3;
    private const int MinDatesBesideTimeHeading = 2;

    /// <summary>Null if the sheet has none.</summary>
    public static DatesAlongTop? Find(Sheet sheet)
    {
        foreach (var cells in TableReshaper.WaysToSplit(sheet))
        {
            for (int line = 0; line < Math.Min(sheet.Count, TableReshaper.MaxTitleLines); line++)
            {
                if (HoldsDates(cells.Split(line, int.MaxValue)))
                    return Read(cells, line);
            }
        }

        return null;
    }

    /// <summary>The text of the table turned on its side.</summary>
    public string Transposed()
    {
        var text = new StringBuilder(Titles);
        for (int column = 0; column < Top.Length && text.Length < RecordReader.MaxFileBytes; column++)
        {
            text.Append(column == 0 ? "date" : Top[column]);
            foreach (string[] row in Rows)
                text.Append('\t').Append(row.ElementAtOrDefault(column));
            text.Append('\n');
        }

        return text.ToString();
    }

    /// <summary>
    /// With a year to a column and days or weeks down the side, the text of one long series. Null for any other table.
    /// </summary>
    public string? YearsEndToEnd()
    {
        // The side holds a day and month in one cell, such as "30-Nov", or parts of the date under their own headings.
        string[] sideHeadings = [.. Top.TakeWhile(cell => !NumberText.HasDigit(cell))];
        string firstSideCell = Rows[0][0];
        bool isOneCell = sideHeadings.Length == 1 && DateText.Parse($"{firstSideCell} 2000") is { Day: > 0 and <= 31 };
        bool isInParts = DateText.Parse(firstSideCell) is null && Array.Exists(sideHeadings, NamesDayOrWeek);
        if (!isOneCell && !isInParts)
            return null;

        string DateCells(string[] row, string year) =>
            isOneCell ? $"{row[0]} {year}" : string.Join('\t', [year, .. row[..sideHeadings.Length]]);

        var text = new StringBuilder(Titles);
        text.Append(isOneCell ? "date" : DateCells(Top, "year")).Append("\tflow");
        for (int column = sideHeadings.Length; column < Top.Length; column++)
        {
            if (YearIn(Top[column]) is null)
                continue;

            foreach (string[] row in Rows)
            {
                if (column < row.Length && NumberText.HasDigit(row[column]))
                    text.Append('\n').Append(DateCells(row, Top[column])).Append('\t').Append(row[column]);
            }
        }

        return text.ToString();
    }

    private static DatesAlongTop? Read(Cells cells, int topLine)
    {
        var sheet = cells.Sheet;
        var lines = sheet.LinesWithContent(topLine).Take(Cells.MaxColumns + 1);
        string[][] rows = [.. lines.Select(line => cells.Split(line, int.MaxValue).Texts())];
        return rows.Length < 2 ? null : new DatesAlongTop(sheet.TextAbove(topLine), rows[0], rows[1..]);
    }

    // After its first cell, most of the row is dates, or years that follow each other.
    private static bool HoldsDates(Cells row)
    {
        if (NumberText.HasDigit(row[0]))
            return false;

        int written = 0;
        int dates = 0;
        int yearsInSequence = 1;
        for (int column = 1; column < row.Count; column++)
        {
            if (row[column].IsEmpty)
                continue;

            written++;
            if (DateText.Parse(row[column]) is not null)
                dates++;
            if (YearIn(row[column]) is { } year && YearIn(row[column + 1]) == year + 1)
                yearsInSequence++;
        }

        int found = Math.Max(dates, yearsInSequence);
        bool hasTimeHeading = TimeVocabulary.PartOf(row[0]) is TimePart.Month or TimePart.Day;
        return found >= (hasTimeHeading ? MinDatesBesideTimeHeading : MinDates) && 2 * found > written;
    }

    private static int? YearIn(ReadOnlySpan<char> cell) => YearText.Parse(cell, isHeaded: false)?.Year;

    private static bool NamesDayOrWeek(string heading) =>
        TimeVocabulary.PartOf(heading) is TimePart.Day or TimePart.DayOfYear or TimePart.Week;
}
