using System.Text.RegularExpressions;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>A column of a wide table, which stands for a month or a day of the month. The other is 0.</summary>
internal readonly record struct CalendarColumn(int Index, int Month = 0, int Day = 0);

/// <summary>
/// Finds the columns of a wide table: one with a year's months, or a month's days, across the page. Each method gives
/// none if the table is not of its kind.
/// </summary>
internal sealed partial class CalendarColumnFinder(DatedTable table)
{
    private const int MinNamedMonths = 6;
    private const int MaxDays = 31;
    private const int RowsSampled = 12;
    private const string MonthInitials = "jfmamjjasond";

    private static readonly string[] RomanMonths =
    [
        "i",
        "ii",
        "iii",
        "iv",
        "v",
        "vi",
        "vii",
        "viii",
        "ix",
        "x",
        "xi",
        "xii",
    ];

    private readonly int afterDate = table.DateColumn.Index + 1;

    /// <summary>Headings such as Oct, Q_Oct or "Oct (hm3)"; or the months' initials.</summary>
    public CalendarColumn[] NamedMonths()
    {
        // Headings that differ only in their month belong together.
        OrderedDictionary<string, List<CalendarColumn>> byOtherWords = [];
        for (int column = 0; column < table.Headings.Length; column++)
        {
            string[] words = Words.Of(table.Headings[column]);
            string[] months = Array.FindAll(words, TimeVocabulary.IsMonth);
            if (months.Length != 1 || HeadingVocabulary.IsLabel(words))
                continue;

            string otherWords = string.Concat(words.Where(word => word != months[0]));
            byOtherWords.TryAdd(otherWords, []);
            byOtherWords[otherWords].Add(new CalendarColumn(column, TimeVocabulary.MonthOf(months[0])));
        }

        List<CalendarColumn> named = [];
        foreach (var alike in byOtherWords.Values)
        {
            if (alike.DistinctBy(column => column.Month).Count() >= MinNamedMonths)
                named.AddRange(alike);
        }

        return named.Count > 0 ? [.. named] : InitialledMonths();
    }

    /// <summary>Headings such as 1 to 12, M01 to M12 or XI to X.</summary>
    public CalendarColumn[] NumberedMonths()
    {
        var headings = Array.ConvertAll(table.Headings, SplitNumber);
        for (int first = afterDate; first + 12 <= headings.Length; first++)
        {
            var (stem, firstMonth) = headings[first];
            if (firstMonth is < 1 or > 12 || !TimeVocabulary.MayNumberMonths(stem))
                continue;

            var months = TwelveMonths(first, firstMonth);
            bool allFollow = Array.TrueForAll(months, column => headings[column.Index] == (stem, column.Month));
            if (allFollow && !headings.Contains((stem, 13)))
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
        double[][] rows = [.. table.Lines.Take(RowsSampled).Select(ValuesAfterDate)];
        int rowsThatFit = rows.Count(row => row.Length == 12 || EndsInTotalOrMean(row));
        return 2 * rowsThatFit > rows.Length ? TwelveMonths(afterDate, firstMonth: 1) : [];
    }

    /// <summary>Headings such as 1 to 31, or FLOW1 to FLOW31, over rows that are months.</summary>
    public CalendarColumn[] Days()
    {
        var headings = Array.ConvertAll(table.Headings, SplitNumber);
        var columnsByStem = Enumerable.Range(0, headings.Length).GroupBy(column => headings[column].Stem);
        foreach (var columns in columnsByStem)
        {
            var numbers = columns.Select(column => headings[column].Number);
            bool countsDays = numbers.SequenceEqual(Enumerable.Range(1, MaxDays));
            if (!countsDays || HeadingVocabulary.IsLabel(Words.Of(columns.Key)))
                continue;

            // Thirty-one numbered sites look the same, but have a flow on 31 February too.
            CalendarColumn[] days = [.. columns.Select((column, i) => new CalendarColumn(column, Day: i + 1))];
            bool hasShortMonth = table.Lines.Take(RowsSampled).Any(line => !HasFlow(line, days[^1].Index));
            return hasShortMonth ? days : [];
        }

        return [];
    }

    private static CalendarColumn[] TwelveMonths(int firstColumn, int firstMonth)
    {
        var columns = new CalendarColumn[12];
        for (int i = 0; i < columns.Length; i++)
            columns[i] = new CalendarColumn(firstColumn + i, Month: ((firstMonth - 1 + i) % 12) + 1);
        return columns;
    }

    private static bool EndsInTotalOrMean(double[] row)
    {
        const double RoundingTolerance = 0.02;
        if (row.Length != 13)
            return false;

        double total = row[..12].Sum();
        double last = row[12];
        return Math.Abs(total - last) <= RoundingTolerance * last
            || Math.Abs((total / 12) - last) <= RoundingTolerance * last;
    }

    // A heading's number, Arabic or Roman, and the stem that is left without it. The number is 0 if there is none.
    private static (string Stem, int Number) SplitNumber(string heading)
    {
        var match = OneNumber().Match(heading);
        if (!match.Success)
            return ("", Array.IndexOf(RomanMonths, Words.Fold(heading).TrimEnd('.')) + 1);

        string stem = match.Groups["before"].Value + match.Groups["after"].Value;
        return (stem, int.Parse(match.Groups["number"].Value));
    }

    [GeneratedRegex("^(?<before>[^0-9]*)(?<number>[0-9]{1,2})(?:[.]0+)?(?<after>[^0-9]*)$")]
    private static partial Regex OneNumber();

    // The year may begin with any month.
    private CalendarColumn[] InitialledMonths()
    {
        string[] headings = [.. Enumerable.Range(afterDate, 12).Select(table.Heading)];
        if (!Array.TrueForAll(headings, heading => heading.Length == 1))
            return [];

        string initials = string.Concat(headings).ToLowerInvariant();
        int monthsBefore = (MonthInitials + MonthInitials).IndexOf(initials, StringComparison.Ordinal);
        return monthsBefore < 0 ? [] : TwelveMonths(afterDate, firstMonth: monthsBefore + 1);
    }

    private double[] ValuesAfterDate(int line)
    {
        string[] texts = table.Cells.Split(line).Texts()[afterDate..];
        return [.. texts.Where(text => text.Length > 0).Select(text => NumberText.ParseWithEitherMark(text))];
    }

    private bool HasFlow(int line, int column) =>
        NumberText.ParseWithEitherMark(table.Cells.Split(line).Text(column)) > 0;
}
