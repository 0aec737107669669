using System.Text;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Reshaping;

/// <summary>
/// A yearbook's tables: one a year, with days down the side, months across, and the year in the title.
/// </summary>
internal static partial class YearbookTables
{
    private const int MinMonths = 6;

    /// <summary>
    /// The sheet's text with a column for the year; null if it has no such table. Lines keep their numbers.
    /// </summary>
    /// <exception cref="InputException">A table has no year above it.</exception>
    public static string? WithYears(Sheet sheet)
    {
        if (TableReshaper.WaysToSplit(sheet).FirstOrDefault(HasHeadingsNearTop) is not { } cells)
            return null;

        var text = new StringBuilder();
        string? yearInTitle = null;
        string? yearOfTable = null;
        for (int line = 0; line < sheet.Count; line++)
        {
            cells.Split(line);
            if (HeadsDaysAndMonths(cells))
            {
                yearOfTable = yearInTitle ?? throw NoYear(sheet.At(line));
                yearInTitle = null;
                text.Append("year").Append(cells.Separator);
            }
            else if (yearOfTable is not null && StartsWithDay(cells))
            {
                yearInTitle = null;
                text.Append(yearOfTable).Append(cells.Separator);
            }
            else if (IsTitle(cells))
            {
                yearInTitle = LikelyYear().Matches(sheet[line]).LastOrDefault()?.Value ?? yearInTitle;

                // As a comment, a title that begins with its year is not taken for a row.
                text.Append("# ");
            }

            text.Append(sheet[line]).Append('\n');
        }

        return text.ToString();
    }

    private static bool HasHeadingsNearTop(Cells cells)
    {
        var lines = Enumerable.Range(0, Math.Min(cells.Sheet.Count, TableReshaper.MaxTitleLines));
        return lines.Any(line => HeadsDaysAndMonths(cells.Split(line)));
    }

    private static bool HeadsDaysAndMonths(Cells row)
    {
        if (TimeVocabulary.PartOf(row[0]) != TimePart.Day)
            return false;

        string[] texts = row.Texts();
        return texts.Count(TimeVocabulary.IsMonth) >= MinMonths
            && !texts.Any(text => TimeVocabulary.PartOf(text) == TimePart.Year);
    }

    private static bool StartsWithDay(Cells row) => int.TryParse(row[0], out int day) && day is >= 1 and <= 31;

    private static bool IsTitle(Cells row) => row.Texts().Count(text => NumberText.IsNumber(text)) < MinMonths;

    private static InputException NoYear(Location where) =>
        new(where, "This table of days and months has no year.", "Write its year on a line above it.");

    // From 1800 to 2099, and not part of a longer number.
    [GeneratedRegex(@"(?<![0-9.])(1[89]|20)[0-9]{2}(?![0-9]|[.][0-9])")]
    private static partial Regex LikelyYear();
}
