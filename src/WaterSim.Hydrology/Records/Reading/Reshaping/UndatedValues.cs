using System.Text;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Reshaping;

/// <summary>Rows of numbers with no dates, for which the user has given the first date and the step.</summary>
internal static class UndatedValues
{
    /// <summary>The sheet's text with the date of the next step before each row. Lines keep their numbers.</summary>
    public static string WithDates(Sheet sheet, StepCalendar calendar)
    {
        int[] lines = [.. sheet.LinesWithContent()];
        if (lines.Length == 0)
            return "";

        char separator = SeparatorOfBoth(sheet[lines[0]].Trim(), sheet[lines[^1]].Trim());
        var cells = new Cells(sheet, separator);
        bool StartsWithNumber(int line) => NumberText.IsNumber(cells.Split(line, maxCells: 1)[0]);
        int firstRow = lines.FirstOrDefault(StartsWithNumber, defaultValue: sheet.Count);
        int headingLine = lines.LastOrDefault(line => line < firstRow, defaultValue: -1);

        // An empty line among the values is a missing one, and takes a date too.
        var text = new StringBuilder();
        int step = 0;
        for (int line = 0; line <= lines[^1]; line++)
        {
            if (line == headingLine)
            {
                text.Append("date").Append(separator);
            }
            else if (line >= firstRow && !sheet.IsComment(line))
            {
                text.Append(calendar[step].ToString()).Append(separator);
                step++;
            }

            text.Append(sheet[line]).Append('\n');
        }

        return text.ToString();
    }

    // A lone column has none, and gets one that no number holds.
    private static char SeparatorOfBoth(ReadOnlySpan<char> firstLine, ReadOnlySpan<char> lastLine)
    {
        foreach (char separator in Sheet.Separators)
        {
            if (firstLine.Contains(separator) && lastLine.Contains(separator))
                return separator;
        }

        return ';';
    }
}
