using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>
/// Where rows share a year and no heading says why, the columns beside it are its month and day if they count as those
/// do. A column is given here by its offset from the year's.
/// </summary>
internal sealed class UnheadedPartFinder
{
    private const int RowsSampled = 400;
    private const int Year = 0;

    private readonly DatedTable table;
    private readonly int yearColumn;
    private readonly string[][] rows;

    public UnheadedPartFinder(DatedTable table)
    {
        this.table = table;
        yearColumn = table.DateColumn.Index;
        rows =
        [
            .. table.Lines.Take(RowsSampled).Select(line => table.Cells.Split(line, maxCells: yearColumn + 3).Texts()),
        ];
    }

    public DatePartColumns Find()
    {
        if (!MostlyRepeat(Year))
            return DatePartColumns.None;

        return MonthAndDay(month: 1, day: 2)
            ?? MonthAndDay(month: -1, day: -2)
            ?? MonthAndDay(month: -2, day: -1)
            ?? MonthAlone(month: 1)
            ?? MonthAlone(month: -1)
            ?? DayOfYear(day: 1)
            ?? DatePartColumns.None;
    }

    private DatePartColumns? MonthAndDay(int month, int day)
    {
        bool fits =
            AreMonths(month)
            && AreDays(day, DatePartColumns.MaxDayOfMonth)
            && MostlyRepeat(Year, month)
            && !MostlyRepeat(day);
        return fits ? new DatePartColumns(Month: yearColumn + month, Day: yearColumn + day) : null;
    }

    private DatePartColumns? MonthAlone(int month) =>
        AreMonths(month) && !MostlyRepeat(month) ? new DatePartColumns(Month: yearColumn + month) : null;

    private DatePartColumns? DayOfYear(int day)
    {
        if (table.HasHeadings || !AreDays(day, DatePartColumns.MaxDayOfYear))
            return null;

        int risesByOne = CountRows((above, row) => Number(row, day) == Number(above, day) + 1);
        return 2 * risesByOne > rows.Length ? new DatePartColumns(DayOfYear: yearColumn + day) : null;
    }

    private bool AreMonths(int offset) => Array.TrueForAll(rows, row => DatePartColumns.MonthIn(Cell(row, offset)) > 0);

    private bool AreDays(int offset, int max) =>
        Array.TrueForAll(rows, row => Number(row, offset) > 0 && Number(row, offset) <= max);

    // Whether half the rows or more say the same in these columns as the row above, or leave them empty.
    private bool MostlyRepeat(params int[] offsets)
    {
        bool Repeats(string[] above, string[] row) =>
            Array.TrueForAll(offsets, offset => Cell(row, offset) == Cell(above, offset) || Cell(row, offset) == "");

        return 2 * CountRows(Repeats) >= rows.Length;
    }

    // Of the rows after the first, those that pass a test against the row above.
    private int CountRows(Func<string[], string[], bool> test) =>
        Enumerable.Range(1, rows.Length - 1).Count(i => test(rows[i - 1], rows[i]));

    private string Cell(string[] row, int offset) => row.ElementAtOrDefault(yearColumn + offset) ?? "";

    private int Number(string[] row, int offset) => DatePartColumns.NumberIn(Cell(row, offset));
}
