using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>A column whose heading is a month or a day of the month, in a table that runs across the page.</summary>
/// <param name="YearsOn">1 for the months of a water year that follow December.</param>
internal readonly record struct Across(int Column, int Month, int Day, int YearsOn);

/// <summary>Where a table keeps the parts of its dates.</summary>
internal sealed class TimeLayout
{
    private const int Sampled = 400, FewestMonthsAcross = 6, FewestDaysAcross = 28;

    private readonly Cells cells;
    private readonly Anchor anchor;
    private readonly Table table;
    private readonly int month = -1, day = -1, dayOfYear = -1, week = -1, clock;

    public TimeLayout(Cells cells, Anchor anchor, Table table)
    {
        (this.cells, this.anchor, this.table) = (cells, anchor, table);
        var parts = Array.ConvertAll(table.Headings, heading => Vocabulary.TimePartOf(heading));
        int Headed(TimePart part) => Array.IndexOf(parts, part) is var column && column != anchor.Column ? column : -1;
        clock = Headed(TimePart.Clock) is >= 0 and var headed ? headed : anchor.Column + 1;
        Across = MonthsAcross();
        if (anchor.IsYear)
        {
            (month, day, dayOfYear, week) = (Headed(TimePart.Month), Headed(TimePart.Day), Headed(TimePart.DayOfYear), Headed(TimePart.Week));
            if (month < 0 && dayOfYear < 0 && week < 0 && Across.Length == 0)
                (month, day, dayOfYear) = day >= 0 ? (-1, -1, day) : UnheadedParts();
        }

        if (Across.Length == 0 && day < 0 && (month >= 0 || !anchor.IsYear))
            Across = DaysAcross();
        Columns = [anchor.Column, month, day, dayOfYear, .. Enumerable.Range(0, parts.Length).Where(column => parts[column] is not null)];
    }

    /// <summary>Empty unless the table runs across.</summary>
    public Across[] Across { get; }

    /// <summary>Those that say when, and so hold no values.</summary>
    public HashSet<int> Columns { get; }

    /// <summary>Whether the last year read was written as a span, such as 1990/91.</summary>
    public bool YearIsSpan { get; private set; }

    /// <summary>From 1; 0 if the cell is no month.</summary>
    public static int MonthIn(ReadOnlySpan<char> cell) => Whole(cell) is >= 1 and <= 12 and var number ? number : Vocabulary.MonthOf(cell);

    /// <summary>The date of the row that has just been split.</summary>
    /// <param name="above">The date of the row before.</param>
    public WrittenDate Read(WrittenDate above)
    {
        var date = anchor.DateIn(cells[anchor.Column]) ?? new WrittenDate(above.Year);
        if (date.Time == 0 && DateText.TimeOf(cells[clock]) is > 0 and var time)
            date = date with { Time = time };
        if (!anchor.IsYear)
            return date;

        YearIsSpan = DateText.Year(cells[anchor.Column], isHeaded: true)?.IsSpan ?? YearIsSpan;
        if (month < 0 && (dayOfYear >= 0 || week >= 0))
        {
            int days = StepCalendar.IsLeap(date.Year) ? 366 : 365;
            int offset = dayOfYear >= 0 ? Part(dayOfYear, Whole(cells[dayOfYear]), days, "day of the year") - 1 : 7 * (Part(week, Whole(cells[week]), 53, "week") - 1);
            var found = StepCalendar.DayOf(StepCalendar.DayNumber(Math.Max(1, date.Year), 1, 1) + offset);
            return date with { Month = found.Month, Day = found.Day };
        }

        return date with
        {
            Month = month < 0 ? 0 : Part(month, MonthIn(cells[month]), 12, "month"),
            Day = day < 0 ? 0 : Part(day, Whole(cells[day]), 31, "day of the month"),
        };
    }

    private static int Whole(ReadOnlySpan<char> cell) => NumberText.Parse(cell, '.') is >= 0 and <= 366 and var number && double.IsInteger(number) ? (int)number : 0;

    private int Part(int column, int value, int most, string what) => value >= 1 && value <= most
        ? value
        : throw new InputException(cells.At(column), $"\"{cells.Text(column)}\" is not a {what}.", "Correct it, or start the line with # to leave it out.");

    // Where rows share a year and no heading says why, the columns beside it are its month and day if they count as those do.
    private (int Month, int Day, int DayOfYear) UnheadedParts()
    {
        string[][] rows = [.. table.Lines.Take(Sampled).Select(line => cells.Split(line, anchor.Column + 3).Texts())];
        string Cell(string[] row, int offset) => row.ElementAtOrDefault(anchor.Column + offset) ?? "";
        int Repeats(params int[] offsets) => rows.Skip(1).Where((row, i) => Array.TrueForAll(offsets, o => Cell(row, o) == Cell(rows[i], o) || Cell(row, o) == "")).Count();
        bool AreMonths(int offset) => Array.TrueForAll(rows, row => MonthIn(Cell(row, offset)) > 0);
        bool AreDays(int offset, int most) => Array.TrueForAll(rows, row => Whole(Cell(row, offset)) is > 0 and var number && number <= most);
        if (2 * Repeats(0) < rows.Length)
            return (-1, -1, -1);

        foreach (var (m, d) in (ReadOnlySpan<(int, int)>)[(1, 2), (-1, -2), (-2, -1)])
        {
            if (AreMonths(m) && AreDays(d, 31) && 2 * Repeats(0, m) >= rows.Length && 2 * Repeats(d) < rows.Length)
                return (anchor.Column + m, anchor.Column + d, -1);
        }

        bool Counts(int offset) => 2 * Repeats(offset) < rows.Length;
        return AreMonths(1) && Counts(1) ? (anchor.Column + 1, -1, -1)
            : AreMonths(-1) && Counts(-1) ? (anchor.Column - 1, -1, -1)
            : table.Headings.Length == 0 && AreDays(1, 366) && rows.Skip(1).Where((row, i) => Whole(Cell(row, 1)) == Whole(Cell(rows[i], 1)) + 1).Count() * 2 > rows.Length
                ? (-1, -1, anchor.Column + 1)
                : (-1, -1, -1);
    }

    private Across[] MonthsAcross()
    {
        const string Initials = "jfmamjjasond";
        if (!anchor.IsYear)
            return [];

        int[] columns = [.. Enumerable.Range(0, table.Headings.Length).Where(column => Vocabulary.MonthOf(table.Headings[column]) > 0)];
        int[] months = Array.ConvertAll(columns, column => Vocabulary.MonthOf(table.Headings[column]));
        if (columns.Length < FewestMonthsAcross)
        {
            // Twelve headings in a row may also be the months' numbers or initials.
            columns = [.. Enumerable.Range(anchor.Column + 1, 12)];
            string[] headings = Array.ConvertAll(columns, table.Heading);
            int first = Array.TrueForAll(headings, heading => heading.Length == 1)
                ? (Initials + Initials).IndexOf(Vocabulary.Fold(string.Concat(headings)), StringComparison.Ordinal) + 1
                : Whole(headings[0]);
            months = [.. Enumerable.Range(first - 1, 12).Select(m => (m % 12) + 1)];
            bool numbered = headings.Select(heading => Whole(heading)).SequenceEqual(months) && Whole(table.Heading(anchor.Column + 13)) != 13;
            if (first is < 1 or > 12 || !(numbered || headings[0] is [not (>= '0' and <= '9')]))
                return [];
        }

        return [.. columns.Select((column, i) => new Across(column, months[i], 0, months[i] < months[0] ? 1 : 0))];
    }

    // Headings such as 1 to 31, or FLOW1 to FLOW31, over rows that are months.
    private Across[] DaysAcross()
    {
        var numbered = table.Headings.Select((heading, column) => (Stem: heading.TrimEnd("0123456789".ToCharArray()), Heading: heading, Column: column))
            .Where(h => !Vocabulary.IsLabel(Vocabulary.Words(h.Stem)))
            .GroupBy(h => h.Stem, h => new Across(h.Column, 0, Whole(h.Heading.AsSpan(h.Stem.Length)), 0))
            .FirstOrDefault(group => group.Count() == 31 && group.Select(across => across.Day).SequenceEqual(Enumerable.Range(1, 31)));
        if (numbered is null)
            return [];

        // Thirty-one numbered sites look the same, but have a value on 30 February too.
        Across[] days = [.. numbered];
        bool HasShortMonth(int line) => !NumberText.IsNumber(cells.Split(line)[days[FewestDaysAcross + 2].Column]) || cells[days[^1].Column] is ['-', '9', '9', ..];
        return table.Lines.Take(12).Any(HasShortMonth) ? days : [];
    }
}
