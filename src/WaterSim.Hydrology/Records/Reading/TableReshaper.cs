using System.Text;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Rewrites the kinds of table that have no column of dates, so that they have one.</summary>
internal static partial class TableReshaper
{
    private const int MinDates = 3,
        MinMonths = 6,
        MaxTitleLines = 100;
    private const string Separators = "\t;|, ";

    /// <summary>
    /// A table with a year to a column and days down the side, as one long series; null if there is none.
    /// </summary>
    public static string? Unfolded(Sheet sheet)
    {
        if (RowsUnderDates(sheet) is not (var titles, [var top, var first, ..] rows))
            return null;

        string[] side = [.. top.TakeWhile(cell => !NumberText.HasDigit(cell))];
        bool hasDayAndMonth = side.Length == 1 && DateText.Parse($"{first[0]} 2000") is { Day: > 0 and <= 31 };
        bool hasDays =
            DateText.Parse(first[0]) is null
            && side.Any(cell => Vocabulary.TimePartOf(cell) is TimePart.Day or TimePart.DayOfYear or TimePart.Week);
        if (!hasDayAndMonth && !hasDays)
            return null;

        string Date(string[] row, string year) =>
            hasDayAndMonth ? $"{row[0]} {year}" : string.Join('\t', [year, .. row[..side.Length]]);
        var lines = Enumerable
            .Range(side.Length, top.Length - side.Length)
            .Where(column => DateText.Year(top[column], isHeaded: false) is not null)
            .SelectMany(column =>
                rows.Skip(1)
                    .Where(row => NumberText.HasDigit(row.ElementAtOrDefault(column)))
                    .Select(row => $"{Date(row, top[column])}\t{row[column]}")
            );
        return titles + string.Join('\n', lines.Prepend($"{(hasDayAndMonth ? "date" : Date(side, "year"))}\tflow"));
    }

    /// <summary>A table whose dates run along its top row, turned on its side; null if there is none.</summary>
    public static string? Turned(Sheet sheet)
    {
        if (RowsUnderDates(sheet) is not (var titles, [var top, _, ..] rows))
            return null;

        var text = new StringBuilder(titles);
        for (int column = 0; column < top.Length && text.Length < RecordReader.MaxFileBytes; column++)
            text.AppendJoin('\t', rows.Select((row, i) => i + column == 0 ? "date" : row.ElementAtOrDefault(column)))
                .Append('\n');
        return text.ToString();
    }

    /// <summary>
    /// A yearbook's tables, with days down and months across, given a column for the year in each one's title; null if
    /// there is none. Lines keep their numbers.
    /// </summary>
    public static string? WithYears(Sheet sheet)
    {
        var cells = Separators
            .Where(sheet.Text.Contains)
            .Select(separator => new Cells(sheet, separator))
            .FirstOrDefault(candidate =>
                Enumerable
                    .Range(0, Math.Min(sheet.Count, MaxTitleLines))
                    .Any(line => HeadsDaysAndMonths(candidate.Split(line)))
            );
        if (cells is null)
            return null;

        var text = new StringBuilder();
        string? inTitle = null,
            year = null;
        for (int line = 0; line < sheet.Count; line++)
        {
            if (HeadsDaysAndMonths(cells.Split(line)))
            {
                year = inTitle
                    ?? throw new InputException(
                        sheet.At(line),
                        "This table of days and months has no year.",
                        "Write its year on a line above it."
                    );
                inTitle = null;
                text.Append("year").Append(cells.Separator);
            }
            else if (year is not null && int.TryParse(cells[0], out int day) && day is >= 1 and <= 31)
            {
                inTitle = null;
                text.Append(year).Append(cells.Separator);
            }
            else if (cells.Texts().Count(cell => NumberText.IsNumber(cell)) < MinMonths)
            {
                inTitle = LikelyYear().Matches(sheet[line].ToString()).LastOrDefault()?.Value ?? inTitle;

                // As a comment, a title that begins with its year is not taken for a row.
                text.Append("# ");
            }

            text.Append(sheet[line]).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>Gives each row of numbers the date of the next step. Lines keep their numbers.</summary>
    public static string Dated(Sheet sheet, StepCalendar calendar)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, sheet.Count).Where(line => !sheet.IsBlank(line) && !sheet.IsComment(line)),
        ];
        char separator = Separators.FirstOrDefault(
            candidate =>
                rows.Length > 0
                && sheet[rows[0]].Trim().Contains(candidate)
                && sheet[rows[^1]].Trim().Contains(candidate),
            ';'
        );
        var cells = new Cells(sheet, separator);
        int first = rows.FirstOrDefault(line => NumberText.IsNumber(cells.Split(line, 1)[0]), sheet.Count),
            heading = rows.LastOrDefault(line => line < first, -1);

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

    // The text above the first row that holds dates, and the rows from it on; no rows if there is none.
    private static (string Titles, string[][] Rows) RowsUnderDates(Sheet sheet)
    {
        foreach (var cells in Separators.Where(sheet.Text.Contains).Select(separator => new Cells(sheet, separator)))
        {
            int top = Enumerable
                .Range(0, Math.Min(sheet.Count, MaxTitleLines))
                .FirstOrDefault(line => HoldsDates(cells.Split(line, int.MaxValue)), -1);
            if (top < 0)
                continue;

            var lines = Enumerable
                .Range(top, sheet.Count - top)
                .Where(line => !sheet.IsBlank(line) && !sheet.IsComment(line))
                .Take(Cells.MaxColumns + 1);
            return (
                sheet.Text[..sheet.StartOf(top)],
                [.. lines.Select(line => cells.Split(line, int.MaxValue).Texts())]
            );
        }

        return ("", []);
    }

    private static bool HeadsDaysAndMonths(Cells row) =>
        Vocabulary.TimePartOf(row[0]) == TimePart.Day
        && row.Texts() is var texts
        && texts.Count(text => Vocabulary.MonthOf(text) > 0) >= MinMonths
        && !texts.Any(text => Vocabulary.TimePartOf(text) == TimePart.Year);

    [GeneratedRegex(@"(?<![0-9.])(1[89]|20)[0-9]{2}(?![0-9]|[.][0-9])")]
    private static partial Regex LikelyYear();

    // After its first cell, the row holds years that follow each other, or dates. Two will do beside a heading of
    // months or days.
    private static bool HoldsDates(Cells row)
    {
        var places = Enumerable.Range(1, Math.Max(0, row.Count - 1)).Where(column => !row[column].IsEmpty).ToArray();
        int years =
            places.Count(column =>
                DateText.Year(row[column], false)?.Year + 1 is { } next
                && DateText.Year(row[column + 1], false)?.Year == next
            ) + 1;
        int dates = Math.Max(years, places.Count(column => DateText.Parse(row[column]) is not null));
        int fewest = Vocabulary.TimePartOf(row[0]) is TimePart.Month or TimePart.Day ? 2 : MinDates;
        return dates >= fewest && 2 * dates > places.Length && !NumberText.HasDigit(row[0]);
    }
}
