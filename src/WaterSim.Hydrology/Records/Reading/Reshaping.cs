using System.Text;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Rewrites the two kinds of table that have no column of dates, so that they have one.</summary>
internal static class Reshaping
{
    private const int FewestDates = 3, MostTitleLines = 100;
    private const string Separators = "\t;|, ";

    /// <summary>A table whose dates run along its top row, turned on its side; null if there is none.</summary>
    public static string? Turned(Sheet sheet)
    {
        foreach (char separator in Separators.Where(sheet.Text.Contains))
        {
            var cells = new Cells(sheet, separator);
            int top = Enumerable.Range(0, Math.Min(sheet.Count, MostTitleLines)).FirstOrDefault(line => HoldsDates(cells.Split(line, int.MaxValue)), -1);
            if (top < 0)
                continue;

            string[][] rows = [.. Enumerable.Range(top, sheet.Count - top).Where(line => !sheet.IsBlank(line) && !sheet.IsComment(line))
                .Take(Cells.MostColumns + 1).Select(line => cells.Split(line, int.MaxValue).Texts())];
            var text = new StringBuilder(sheet.Text[..sheet.StartOf(top)]);
            for (int column = 0; rows.Length > 1 && column < rows[0].Length && text.Length < RecordReader.LargestFile; column++)
                text.AppendJoin('\t', rows.Select((row, i) => i + column == 0 ? "date" : row.ElementAtOrDefault(column))).Append('\n');
            return rows.Length > 1 ? text.ToString() : null;
        }

        return null;
    }

    /// <summary>Gives each row of numbers the date of the next step. Lines keep their numbers.</summary>
    public static string Dated(Sheet sheet, StepCalendar calendar)
    {
        int[] rows = [.. Enumerable.Range(0, sheet.Count).Where(line => !sheet.IsBlank(line) && !sheet.IsComment(line))];
        char separator = Separators.FirstOrDefault(candidate => rows.Length > 0 && sheet[rows[0]].Trim().Contains(candidate) && sheet[rows[^1]].Trim().Contains(candidate), ';');
        var cells = new Cells(sheet, separator);
        int first = rows.FirstOrDefault(line => NumberText.IsNumber(cells.Split(line, 1)[0]), sheet.Count), heading = rows.LastOrDefault(line => line < first, -1);

        // An empty line among the values is a missing one.
        var text = new StringBuilder();
        for (int line = 0, step = 0; line <= rows.LastOrDefault(-1); line++)
        {
            if (line == heading || (line >= first && !sheet.IsComment(line)))
                text.Append(line == heading ? "date" : $"{calendar[step++]}").Append(separator);
            text.Append(sheet[line]).Append('\n');
        }

        return text.ToString();
    }

    // After its first cell, the row holds years that follow each other, or dates.
    private static bool HoldsDates(Cells row)
    {
        var places = Enumerable.Range(1, Math.Max(0, row.Count - 1)).Where(column => !row[column].IsEmpty).ToArray();
        int years = places.Count(column => DateText.Year(row[column], false)?.Year + 1 is { } next && DateText.Year(row[column + 1], false)?.Year == next) + 1;
        int dates = Math.Max(years, places.Count(column => DateText.Parse(row[column]) is not null));
        return dates >= FewestDates && 2 * dates > places.Length && !NumberText.HasDigit(row[0]);
    }
}
