using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Where a table keeps the parts of its dates.</summary>
internal sealed class TimeLayout
{
    private const int Sampled = 400;

    private readonly Cells cells;
    private readonly DateColumn anchor;
    private readonly DatedTable table;
    private readonly int month = -1,
        day = -1,
        dayOfYear = -1,
        week = -1,
        clock,
        hour,
        minute;

    /// <param name="expectsMonths">
    /// Whether the user has named the years' first month, so that twelve columns are months whatever their headings.
    /// </param>
    public TimeLayout(Cells cells, DateColumn anchor, DatedTable table, bool expectsMonths)
    {
        (this.cells, this.anchor, this.table) = (cells, anchor, table);

        // "Data" is a date in some languages, and the values in English.
        var parts = table
            .Headings.Select(
                (heading, column) =>
                    column == anchor.Column || Vocabulary.Fold(heading) == "data"
                        ? null
                        : Vocabulary.TimePartOf(heading)
            )
            .ToArray();
        int Headed(TimePart part) => Array.IndexOf(parts, part);
        hour = Headed(TimePart.Clock);
        minute = hour >= 0 && parts.ElementAtOrDefault(hour + 1) == TimePart.Clock ? hour + 1 : -1;
        clock = hour >= 0 ? hour : anchor.Column + 1;

        var finder = new CalendarColumnFinder(cells, anchor, table);
        if (anchor.IsYear)
        {
            Across = finder.NamedMonths();
            MonthsAreNamed = Across.Length > 0;
            Across = MonthsAreNamed ? Across : finder.NumberedMonths();
            (month, day, dayOfYear, week) = (
                Headed(TimePart.Month),
                Headed(TimePart.Day),
                Headed(TimePart.DayOfYear),
                Headed(TimePart.Week)
            );
            if (HasOnlyYears)
                (month, day, dayOfYear) = day >= 0 ? (-1, -1, day) : UnheadedParts();

            var twelve = HasOnlyYears ? finder.UnnamedMonths() : [];
            HasTwelveUnmarked = twelve.Length > 0;
            if (HasTwelveUnmarked && (expectsMonths || table.Headings.Length == 0))
                Across = twelve;
        }

        if (Across.Length == 0 && day < 0 && (month >= 0 || !anchor.IsYear))
            Across = finder.Days();

        MonthsAreNamed |= month >= 0 && Vocabulary.MonthOf(cells.Split(table.Lines[0])[month]) > 0;
        Columns =
        [
            anchor.Column,
            month,
            day,
            dayOfYear,
            .. Enumerable.Range(0, parts.Length).Where(column => parts[column] is not null),
        ];
    }

    /// <summary>Empty unless the table runs across.</summary>
    public CalendarColumn[] Across { get; } = [];

    /// <summary>Whether the year is followed by twelve columns that could be either months or sites.</summary>
    public bool HasTwelveUnmarked { get; }

    /// <summary>False for months that are numbered, or not marked at all.</summary>
    public bool MonthsAreNamed { get; }

    /// <summary>Whether rows are dated by the day or week of their year.</summary>
    public bool CountsDays => month < 0 && (dayOfYear >= 0 || week >= 0);

    public bool IsHeadedWaterYear => Vocabulary.NamesWaterYear(table.Heading(anchor.Column));

    /// <summary>Those that say when, and so hold no values.</summary>
    public HashSet<int> Columns { get; }

    /// <summary>Whether the last year read was written as a span, such as 1990/91.</summary>
    public bool YearIsSpan { get; private set; }

    private bool HasOnlyYears => month < 0 && !CountsDays && Across.Length == 0;

    /// <summary>From 1; 0 if the cell is no month.</summary>
    public static int MonthIn(ReadOnlySpan<char> cell) =>
        Whole(cell) is >= 1 and <= 12 and var number ? number : Vocabulary.MonthOf(cell);

    /// <summary>Whether a line has a word such as "Annual" in place of its month.</summary>
    public bool SumsUpYear(int line) => month >= 0 && Vocabulary.NamesWholeYear(cells.Split(line, month + 1)[month]);

    /// <summary>The date of the row that has just been split.</summary>
    /// <param name="above">The date of the row before.</param>
    public WrittenDate Read(WrittenDate above)
    {
        var date = anchor.DateIn(cells[anchor.Column]) ?? new WrittenDate(above.Year);
        if (date.Time == 0 && DateText.TimeOf(cells[clock]) is > 0 and var time)
            date = date with { Time = time };
        else if (date.Time == 0 && hour >= 0 && Whole(cells[hour]) is <= 24 and var hours)
            date = date with { Time = ((hours * 60) + Whole(cells[minute])) * 60 };
        if (!anchor.IsYear)
            return date;

        YearIsSpan = DateText.Year(cells[anchor.Column], isHeaded: true)?.IsSpan ?? YearIsSpan;
        if (CountsDays)
        {
            int days = StepCalendar.IsLeap(date.Year) ? 366 : 365;
            int offset =
                dayOfYear >= 0
                    ? Part(dayOfYear, Whole(cells[dayOfYear]), days, "day of the year") - 1
                    : 7 * (Part(week, Whole(cells[week]), 53, "week") - 1);
            var found = StepCalendar.DayOf(StepCalendar.DayNumber(Math.Max(1, date.Year), 1, 1) + offset);
            return date with { Month = found.Month, Day = found.Day };
        }

        return date with
        {
            Month = month < 0 ? 0 : Part(month, MonthIn(cells[month]), 12, "month"),
            Day = day < 0 ? 0 : Part(day, Whole(cells[day]), 31, "day of the month"),
        };
    }

    private static int Whole(ReadOnlySpan<char> cell) =>
        NumberText.Parse(cell, '.') is >= 0 and <= 366 and var number && double.IsInteger(number) ? (int)number : 0;

    private int Part(int column, int value, int most, string what) =>
        value >= 1 && value <= most
            ? value
            : throw new InputException(
                cells.At(column),
                $"\"{cells.Text(column)}\" is not a {what}.",
                "Correct it, or start the line with # to leave it out."
            );

    // Where rows share a year and no heading says why, the columns beside it are its month and day if they count as
    // those do.
    private (int Month, int Day, int DayOfYear) UnheadedParts()
    {
        string[][] rows = [.. table.Lines.Take(Sampled).Select(line => cells.Split(line, anchor.Column + 3).Texts())];
        string Cell(string[] row, int offset) => row.ElementAtOrDefault(anchor.Column + offset) ?? "";
        int Repeats(params int[] offsets) =>
            rows.Skip(1)
                .Where(
                    (row, i) => Array.TrueForAll(offsets, o => Cell(row, o) == Cell(rows[i], o) || Cell(row, o) == "")
                )
                .Count();
        bool AreMonths(int offset) => Array.TrueForAll(rows, row => MonthIn(Cell(row, offset)) > 0);
        bool AreDays(int offset, int most) =>
            Array.TrueForAll(rows, row => Whole(Cell(row, offset)) is > 0 and var number && number <= most);
        if (2 * Repeats(0) < rows.Length)
            return (-1, -1, -1);

        foreach (var (m, d) in (ReadOnlySpan<(int, int)>)[(1, 2), (-1, -2), (-2, -1)])
        {
            if (AreMonths(m) && AreDays(d, 31) && 2 * Repeats(0, m) >= rows.Length && 2 * Repeats(d) < rows.Length)
                return (anchor.Column + m, anchor.Column + d, -1);
        }

        bool Counts(int offset) => 2 * Repeats(offset) < rows.Length;
        if (Array.Find([1, -1], offset => AreMonths(offset) && Counts(offset)) is not 0 and var beside)
            return (anchor.Column + beside, -1, -1);

        int risesByOne = rows.Skip(1).Where((row, i) => Whole(Cell(row, 1)) == Whole(Cell(rows[i], 1)) + 1).Count();
        return table.Headings.Length == 0 && AreDays(1, 366) && 2 * risesByOne > rows.Length
            ? (-1, -1, anchor.Column + 1)
            : (-1, -1, -1);
    }
}
