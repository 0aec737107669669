using System.Text.RegularExpressions;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>A column that is a month or a day of the month, in a table that runs across the page.</summary>
internal readonly record struct CalendarColumn(int Column, int Month, int Day);

/// <summary>
/// Finds the columns of a table that runs across the page. Each method gives none if the table does not.
/// </summary>
internal sealed partial class CalendarColumnFinder(Cells cells, DateColumn anchor, DatedTable table)
{
    private const int MinNamedMonths = 6,
        LongestMonth = 31;
    private const string Initials = "jfmamjjasond";

    private static readonly string[] Roman = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

    /// <summary>Headings such as Oct, Q_Oct or "Oct (hm3)"; or the months' initials.</summary>
    public CalendarColumn[] NamedMonths()
    {
        CalendarColumn[] named =
        [
            .. table
                .Headings.Select((heading, column) => (Words: Vocabulary.Words(heading), Column: column))
                .Where(heading => heading.Words.Count(IsMonth) == 1 && !Vocabulary.IsLabel(heading.Words))
                .GroupBy(
                    heading => string.Concat(heading.Words.Where(word => !IsMonth(word))),
                    heading => new CalendarColumn(heading.Column, Vocabulary.MonthOf(heading.Words.First(IsMonth)), 0)
                )
                .Where(alike => alike.DistinctBy(across => across.Month).Count() >= MinNamedMonths)
                .SelectMany(alike => alike),
        ];
        if (named.Length > 0)
            return named;

        string initials = string.Concat(
            Enumerable
                .Range(anchor.Column + 1, 12)
                .Select(column => table.Heading(column) is [var only] ? char.ToLowerInvariant(only) : '?')
        );
        return (Initials + Initials).IndexOf(initials, StringComparison.Ordinal) is >= 0 and var first
            ? Twelve(anchor.Column + 1, first + 1)
            : [];

        static bool IsMonth(string word) => Vocabulary.MonthOf(word) > 0;
    }

    /// <summary>Headings such as 1 to 12, M01 to M12 or XI to X.</summary>
    public CalendarColumn[] NumberedMonths()
    {
        var numbered = Array.ConvertAll(table.Headings, Numbered);
        for (int start = anchor.Column + 1; start + 12 <= numbered.Length; start++)
        {
            var (stem, first) = numbered[start];
            if (first is < 1 or > 12 || !Vocabulary.MayNumberMonths(stem))
                continue;

            var months = Twelve(start, first);
            if (
                Array.TrueForAll(months, across => numbered[across.Column] == (stem, across.Month))
                && !numbered.Contains((stem, 13))
            )
                return months;
        }

        return [];
    }

    /// <summary>
    /// The twelve columns after the year, whatever their headings, if there are just those or one more for their total
    /// or mean.
    /// </summary>
    public CalendarColumn[] UnnamedMonths()
    {
        const double Rounding = 0.02;
        double[][] rows =
        [
            .. table
                .Lines.Take(12)
                .Select(line =>
                    cells
                        .Split(line)
                        .Texts()[(anchor.Column + 1)..]
                        .Where(text => text.Length > 0)
                        .Select(ValueOf)
                        .ToArray()
                ),
        ];
        bool SumsUp(double[] row) =>
            row.Length == 13
            && Array.Exists([1, 12], count => Math.Abs((row[..12].Sum() / count) - row[12]) <= Rounding * row[12]);
        return 2 * rows.Count(row => row.Length == 12 || SumsUp(row)) > rows.Length ? Twelve(anchor.Column + 1, 1) : [];
    }

    /// <summary>Headings such as 1 to 31, or FLOW1 to FLOW31, over rows that are months.</summary>
    public CalendarColumn[] Days()
    {
        CalendarColumn[]? days = table
            .Headings.Select((heading, column) => (Heading: Numbered(heading), Column: column))
            .Where(each => !Vocabulary.IsLabel(Vocabulary.Words(each.Heading.Stem)))
            .GroupBy(each => each.Heading.Stem, each => new CalendarColumn(each.Column, 0, each.Heading.Number))
            .FirstOrDefault(alike =>
                alike.Select(across => across.Day).SequenceEqual(Enumerable.Range(1, LongestMonth))
            )
            ?.ToArray();

        // Thirty-one numbered sites look the same, but have a flow on 31 February too.
        bool IsShortMonth(int line) => ValueOf(cells.Split(line).Text(days[^1].Column)) is not > 0;
        return days is not null && table.Lines.Take(12).Any(IsShortMonth) ? days : [];
    }

    private static CalendarColumn[] Twelve(int column, int firstMonth) =>
        [.. Enumerable.Range(0, 12).Select(i => new CalendarColumn(column + i, ((firstMonth + i - 1) % 12) + 1, 0))];

    // The table's decimal mark is not known yet.
    private static double ValueOf(string text) =>
        NumberText.Parse(text, '.') is var value && double.IsNaN(value) ? NumberText.Parse(text, ',') : value;

    // The number is 0 if there is none.
    private static (string Stem, int Number) Numbered(string heading) =>
        OneNumber().Match(heading) is { Success: true, Groups: [_, var before, var digits, var after] }
            ? (before.Value + after.Value, int.Parse(digits.Value))
            : ("", Array.IndexOf(Roman, Vocabulary.Fold(heading).TrimEnd('.')) + 1);

    [GeneratedRegex("^([^0-9]*)([0-9]{1,2})(?:[.]0+)?([^0-9]*)$")]
    private static partial Regex OneNumber();
}
