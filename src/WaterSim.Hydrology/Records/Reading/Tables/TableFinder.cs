using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Tables;

/// <summary>
/// Finds the tables among a file's titles, comments and footers. A block, which is a run of dated rows with no text
/// between them, either starts a table or is a further page of one.
/// </summary>
internal sealed class TableFinder
{
    private const int MaxRowsInStrayBlock = 10;
    private const int MaxPreambleLines = 2000;
    private const int MaxPreambleLineLength = 500;
    private const int MaxDaysInYear = 366;
    private const int MaxDaysInMonth = 31;

    private readonly Cells cells;
    private readonly Sheet sheet;
    private readonly DateColumn dateColumn;
    private readonly ReadingNotes notes;
    private readonly SkippedLines skipped;
    private readonly List<DatedTable> tables = [];

    private TableFinder(Cells cells, DateColumn dateColumn, ReadingNotes notes)
    {
        this.cells = cells;
        this.dateColumn = dateColumn;
        this.notes = notes;
        sheet = cells.Sheet;
        skipped = new SkippedLines(cells, dateColumn, notes);
    }

    /// <exception cref="InputException">
    /// A row among the data has a damaged date, or there are too many tables.
    /// </exception>
    public static List<DatedTable> FindAll(Sheet sheet, DateColumn dateColumn, ReadingNotes notes)
    {
        var cells = new Cells(sheet, dateColumn.Separator);
        var notesOnWhole = new ReadingNotes();
        var tables = new TableFinder(cells, dateColumn, notesOnWhole).Find();

        // Where the heading of the dates comes again further along, tables stand side by side.
        int[] dateColumns = tables.Count > 0 && !cells.AreSeparatedBySpaces ? tables[0].ColumnsHeadedLikeDate() : [];
        if (dateColumns.Length > 1)
            return FindSideBySide(sheet, dateColumn with { Index = dateColumns[0] }, dateColumns, notes);

        notes.Add(notesOnWhole);
        return tables;
    }

    private static List<DatedTable> FindSideBySide(
        Sheet sheet,
        DateColumn withinEach,
        int[] dateColumns,
        ReadingNotes notes
    )
    {
        List<DatedTable> tables = [];
        for (int i = 0; i < dateColumns.Length; i++)
        {
            int firstColumn = dateColumns[i] - withinEach.Index;
            int width = i + 1 < dateColumns.Length ? dateColumns[i + 1] - dateColumns[i] : int.MaxValue;
            var cells = new Cells(sheet, withinEach.Separator, firstColumn, width);
            tables.AddRange(new TableFinder(cells, withinEach, notes).Find());
        }

        return tables;
    }

    private static double RoughDayNumber(WrittenDate date) => (date.Year * 365.25) + (date.Month * 30.44) + date.Day;

    private List<DatedTable> Find()
    {
        var blocks = Blocks();
        var largest = blocks.MaxBy(block => block.Count) ?? [];
        double maxDaysApart = blocks.Count > 1 ? MaxDaysBetweenRows(largest) : MaxDaysInYear;

        int firstUnread = 0;
        for (int i = 0; i < blocks.Count; i++)
        {
            // A preamble may hold dated rows too, such as a gauge's history. They are few, and no two are a step apart.
            var block = blocks[i];
            bool isSmall = block.Count <= MaxRowsInStrayBlock && block.Count < largest.Count;
            if (isSmall && !HasRowsOneStepApart(blocks, i, maxDaysApart))
            {
                int number = sheet.NumberOf(block[0]);
                notes.Note($"Line {number} has a date but stands apart from the table, and was not read as data.");
                continue;
            }

            Add(block, firstUnread);
            firstUnread = block[^1] + 1;
        }

        skipped.CheckOutsideTable(firstUnread, sheet.Count);
        return tables;
    }

    private List<IndexList> Blocks()
    {
        List<IndexList> blocks = [];
        bool isInBlock = false;
        for (int line = 0; line < sheet.Count; line++)
        {
            if (sheet.IsBlank(line))
                continue;

            bool isData = IsData(line, isInBlock);
            if (isData && !isInBlock)
                blocks.Add([]);
            if (isData)
                blocks[^1].Add(line);
            isInBlock = isData;
        }

        return blocks;
    }

    private bool IsData(int line, bool followsData)
    {
        if (sheet.IsComment(line))
            return false;
        if (DateOn(line) is not null)
            return true;

        // A year may be written only beside its first month.
        return followsData
            && dateColumn.IsYear
            && cells[dateColumn.Index].IsEmpty
            && DatePartColumns.MonthIn(cells[dateColumn.Index + 1]) > 0;
    }

    // Starts a table with a block, or adds it to the one that it continues.
    private void Add(IndexList block, int firstUnread)
    {
        var previous = tables.LastOrDefault();
        var above = new HeadingFinder(cells, dateColumn, previous).Above(block[0], firstUnread);
        var preamble = Preamble(firstUnread, block[0], above.Lines);
        var table = new DatedTable(cells, dateColumn, block, above.Headings, above.Units, preamble);

        var continued = table.HasHeadings ? EarlierPageOf(table) : previous;
        if (!table.HasHeadings)
        {
            // With no headings above the block, the lines before it may be damaged rows.
            if (continued is null)
                skipped.CheckOutsideTable(firstUnread, block[0]);
            else
                skipped.CheckWithinTable(firstUnread, block[0]);
        }

        if (continued is null)
            tables.Add(table);
        else
            continued.Lines.AddRange(block);

        if (tables.Count > Cells.MaxColumns)
        {
            throw new InputException(
                sheet.At(block[0]),
                $"The file has more than the limit of {Cells.MaxColumns:N0} tables.",
                "Split it."
            );
        }
    }

    // Under a new title, rows that go over the same dates again are another station's, and not a further page.
    private DatedTable? EarlierPageOf(DatedTable table)
    {
        var earlier = tables.FindLast(other => other.Headings.SequenceEqual(table.Headings));
        if (earlier is null)
            return null;

        bool hasNewTitle = !table.Preamble.TrueForAll(earlier.Preamble.Contains);
        return hasNewTitle && RepeatsDates(earlier.Lines, table.Lines) ? null : earlier;
    }

    private bool RepeatsDates(IndexList earlier, IndexList block)
    {
        // A page begins where the one before ended, which may be within a year or a day.
        const int MaxSharedByPages = 2;
        if (DaysApart(earlier[^1], block[0]) <= (dateColumn.IsYear ? MaxDaysInYear : MaxDaysInMonth))
            return false;

        HashSet<WrittenDate?> dates = [.. block.Select(DateOn)];
        return earlier.Select(DateOn).Where(dates.Contains).Distinct().Count() > MaxSharedByPages;
    }

    // One step with room to spare, judged by the first rows of a block.
    private double MaxDaysBetweenRows(IndexList block)
    {
        const int RowsSampled = 10;
        const double Margin = 1.5;
        if (dateColumn.IsYear)
            return MaxDaysInYear;

        double[] steps = [.. DaysBetween(block).Take(RowsSampled).Where(days => days > 0).Order()];
        if (steps.Length == 0)
            return MaxDaysInYear;

        double median = steps[steps.Length / 2];
        return (Margin * Math.Max(1, median)) + 1;
    }

    // The rows of a block are taken with the dated rows just before and after it.
    private bool HasRowsOneStepApart(List<IndexList> blocks, int index, double maxDaysApart)
    {
        List<int> lines = [.. blocks[index]];
        if (index > 0)
            lines.Insert(0, blocks[index - 1][^1]);
        if (index + 1 < blocks.Count)
            lines.Add(blocks[index + 1][0]);
        return DaysBetween(lines).Any(days => days <= maxDaysApart && (days > 0 || dateColumn.IsYear));
    }

    private IEnumerable<double> DaysBetween(IReadOnlyList<int> lines) => lines.Zip(lines.Skip(1), DaysApart);

    // Roughly, and with day and month in whichever order is nearer.
    private double DaysApart(int firstLine, int secondLine)
    {
        if (DateOn(firstLine) is not { } first || DateOn(secondLine) is not { } second)
            return 0;

        double asWritten = Math.Abs(RoughDayNumber(first) - RoughDayNumber(second));
        double swapped = Math.Abs(RoughDayNumber(first.Swapped) - RoughDayNumber(second.Swapped));
        return Math.Min(asWritten, swapped);
    }

    private WrittenDate? DateOn(int line) => dateColumn.DateOn(cells, line);

    private List<string> Preamble(int from, int until, List<int> headingLines)
    {
        List<string> preamble = [];
        for (int line = from; line < Math.Min(until, from + MaxPreambleLines); line++)
        {
            if (!sheet.IsBlank(line) && !headingLines.Contains(line))
                preamble.Add(sheet.Excerpt(line, MaxPreambleLineLength));
        }

        return preamble;
    }
}
