using System.Buffers;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Finds the tables among a file's titles, comments and footers.</summary>
internal sealed class TableFinder(Cells cells, DateColumn anchor, ReadingNotes remarks)
{
    private static readonly SearchValues<char> Ruling = SearchValues.Create(" \t,;|-=_+*:#");

    private const int LargestStray = 10,
        MaxPreambleLines = 2000,
        LongestPreambleLine = 500;

    private readonly Sheet sheet = cells.Sheet;

    public List<DatedTable> Find()
    {
        List<DatedTable> tables = [];
        int from = 0;
        foreach (var block in WithoutStrays(Blocks()))
        {
            List<int> headingLines = [];
            var (headings, units) = HeadingsAbove(block[0], from, tables.LastOrDefault(), headingLines);
            var preamble = Preamble(from, block[0], headingLines);
            var same =
                headings.Length == 0
                    ? tables.LastOrDefault()
                    : tables.FindLast(table => table.Headings.SequenceEqual(headings));
            if (headings.Length == 0)
                CheckSkipped(from, block[0], isAmongData: same is not null);
            if (
                same is null
                || (headings.Length > 0 && !preamble.TrueForAll(same.Preamble.Contains) && Restarts(same.Lines, block))
            )
                tables.Add(new DatedTable(block, headings, units, preamble));
            else
                same.Lines.AddRange(block);

            if (tables.Count > Cells.MaxColumns)
                throw new InputException(
                    sheet.At(block[0]),
                    $"The file has more than the limit of {Cells.MaxColumns:N0} tables.",
                    "Split it."
                );
            from = block[^1] + 1;
        }

        CheckSkipped(from, sheet.Count, isAmongData: false);
        return tables;
    }

    private WrittenDate? DateOn(int line) => anchor.DateIn(cells.Split(line, anchor.Column + 2)[anchor.Column]);

    // Under a new title, rows that go over the same dates again are another station's, and not a further page.
    private bool Restarts(List<int> earlier, List<int> block)
    {
        // A page begins where the one before ended, which may be within a year or a day.
        const int MaxShared = 2;
        if (DaysApart(earlier[^1], block[0]) <= (anchor.IsYear ? 366 : 31))
            return false;

        HashSet<WrittenDate?> dates = [.. block.Select(DateOn)];
        return earlier.Select(DateOn).Where(dates.Contains).Distinct().Count() > MaxShared;
    }

    // Runs of dated rows with no text between them.
    private List<List<int>> Blocks()
    {
        List<List<int>> blocks = [];
        bool inBlock = false;
        for (int line = 0; line < sheet.Count; line++)
        {
            if (sheet.IsBlank(line))
                continue;

            bool isData = !sheet.IsComment(line) && (DateOn(line) is not null || (inBlock && RepeatsYear()));
            if (isData && !inBlock)
                blocks.Add([]);
            if (isData)
                blocks[^1].Add(line);
            inBlock = isData;
        }

        return blocks;
    }

    // A year may be written only beside its first month.
    private bool RepeatsYear() =>
        anchor.IsYear
        && cells[anchor.Column].IsEmpty
        && TimeLayout.MonthIn(cells[anchor.Column + 1]) > 0
        && cells.Count > anchor.Column + 1;

    // A preamble may hold dated rows too, such as a gauge's history. They are few, and no two are a step apart.
    private IEnumerable<List<int>> WithoutStrays(List<List<int>> blocks)
    {
        const double Slack = 1.5;
        var main = blocks.MaxBy(block => block.Count) ?? [];
        double[] gaps =
            blocks.Count > 1
                ? [.. main.Zip(main.Skip(1), DaysApart).Take(LargestStray).Where(days => days > 0).Order()]
                : [];
        double reach = anchor.IsYear || gaps.Length == 0 ? 366 : Slack * Math.Max(1, gaps[gaps.Length / 2]) + 1;
        for (int i = 0; i < blocks.Count; i++)
        {
            var block = blocks[i];
            if (block.Count > LargestStray || block.Count == main.Count)
            {
                yield return block;
                continue;
            }

            int[] around =
            [
                .. i > 0 ? blocks[i - 1][^1..] : [],
                .. block,
                .. i + 1 < blocks.Count ? blocks[i + 1][..1] : [],
            ];
            if (around.Zip(around.Skip(1), DaysApart).Any(days => days <= reach && (days > 0 || anchor.IsYear)))
                yield return block;
            else
                remarks.Note(
                    $"Line {sheet.NumberOf(block[0])} has a date but stands apart from the table, and was not read as data."
                );
        }
    }

    // Roughly, and with day and month in whichever order is nearer.
    private double DaysApart(int first, int second)
    {
        static double Days(WrittenDate date) => (date.Year * 365.25) + (date.Month * 30.44) + date.Day;
        return (DateOn(first), DateOn(second)) is ({ } a, { } b)
            ? Math.Min(Math.Abs(Days(a) - Days(b)), Math.Abs(Days(a.Swapped) - Days(b.Swapped)))
            : 0;
    }

    /// <param name="taken">Receives the lines that the headings and units are on.</param>
    private (string[] Headings, string[] Units) HeadingsAbove(
        int first,
        int from,
        DatedTable? previous,
        List<int> taken
    )
    {
        int width = cells.Split(first).Count;
        string[] units = [];
        for (int line = first - 1; line >= from; line--)
        {
            if (sheet.IsBlank(line) || !sheet[line].ContainsAnyExcept(Ruling))
                continue;

            string[] texts = Headings(line, width);
            if (sheet.IsComment(line))
            {
                if (texts.Length != width || Vocabulary.TimePartOf(texts[anchor.Column]) is null)
                    continue;
                taken.Add(line);
                return (texts, units);
            }

            if (units.Length == 0 && IsUnitRow(texts))
            {
                taken.Add(line);
                units = texts;
            }
            else if (!IsFormatRow(texts))
            {
                if (!AreHeadings(texts, width, previous))
                    break;
                taken.Add(line);
                if (line == from || Stacked(Headings(line - 1, width), texts) is not { } stacked)
                    return (texts, units);
                taken.Add(line - 1);
                return (stacked, units);
            }
        }

        return (units, units);
    }

    // Headings that repeat, as "Flow, Stage, Flow, Stage", are told apart by the row above. Its merged cells have their
    // text in the first.
    private string[]? Stacked(string[] upper, string[] lower)
    {
        string[] written = Array.FindAll(lower, text => text.Length > 0);
        if (
            cells.Separator == ' '
            || written.Distinct().Count() == written.Length
            || upper.Count(text => text.Length > 0) < 2
        )
            return null;

        string Over(int column) => upper.Take(column + 1).LastOrDefault(text => text.Length > 0) ?? "";
        return
        [
            .. lower.Select(
                (text, column) =>
                    text.Length == 0 ? upper.ElementAtOrDefault(column) ?? ""
                    : Vocabulary.TimePartOf(text) is not null ? text
                    : $"{Over(column)} {text}".Trim()
            ),
        ];
    }

    private string[] Headings(int line, int width)
    {
        List<string> texts = [.. cells.Split(line).Texts()];
        if (sheet.IsComment(line) && texts.Count > 0)
            texts[0] = texts[0].TrimStart('#', '%', '!', '/', ' ');
        if (cells.Separator == ' ')
            texts.RemoveAll(text => text.Length == 0);

        // Among spaces, a time has been joined to its date. R writes no heading over its row names.
        if (cells.Separator == ' ' && texts.Count == width + 1)
            texts.RemoveAll(text => Vocabulary.TimePartOf(text) == TimePart.Clock);
        if (
            anchor.Column == 1
            && texts.Count == width - 1
            && Vocabulary.TimePartOf(texts[0]) is TimePart.Date or TimePart.Year
        )
            texts.Insert(0, "");
        return [.. texts];
    }

    private bool AreHeadings(string[] texts, int width, DatedTable? previous)
    {
        if (
            texts.Length <= Math.Max(1, anchor.Column)
            || (cells.Separator == ' ' && texts.Length != width && Vocabulary.TimePartOf(texts[anchor.Column]) is null)
        )
            return false;

        string time = texts[anchor.Column];
        string[] others = [.. texts.Where((text, column) => column != anchor.Column && text.Length > 0)];
        if (Vocabulary.TimePartOf(time) is not null && !time.EndsWith(':'))
            return others.Length > 0
                && !others.Any(text => DateText.Parse(text) is { Day: > 0 } && !NumberText.IsNumber(text));
        if (previous is not null)
            return time.Length > 0 && time == previous.Heading(anchor.Column) && others.Length > 0;

        // Stations may be known by number, but a row of numbers under a damaged date is no heading, and neither is
        // "key: value".
        bool hasNumbers = others.Any(text => NumberText.IsNumber(text));
        return others.Length > 0
            && !time.EndsWith(':')
            && !(hasNumbers && NumberText.HasDigit(time))
            && (hasNumbers || !others.Any(text => DateText.Parse(text) is not null));
    }

    private bool IsUnitRow(string[] texts)
    {
        string[] others = [.. texts.Where((text, column) => column != anchor.Column && text.Length > 0)];
        bool headsDates = Vocabulary.TimePartOf(texts.ElementAtOrDefault(anchor.Column)) is not null;
        return others.Any(text =>
                UnitFinder.InCell(text) is not null || (!headsDates && (text == "-" || UnitFinder.IsOtherUnit(text)))
            )
            && others.All(text =>
                UnitFinder.InCell(text) is not null || text is ['(' or '[', ..] or "-" || UnitFinder.IsOtherUnit(text)
            );
    }

    // USGS gives each column's width and type under its heading: 5s, 20d, 14n.
    private static bool IsFormatRow(string[] texts) =>
        texts.Length > 1
        && texts.All(text =>
            text is [.., 's' or 'd' or 'n' or 'S' or 'D' or 'N'] && int.TryParse(text.AsSpan(..^1), out _)
        );

    // A line with values but no readable date is a damaged row or a summary.
    private void CheckSkipped(int from, int until, bool isAmongData)
    {
        for (int line = from; line < until; line++)
        {
            bool bordersData = isAmongData || (from > 0 ? line == from : line == until - 1);
            if (!bordersData || sheet.IsBlank(line) || sheet.IsComment(line) || DateOn(line) is not null)
                continue;

            string[] texts = cells.Split(line).Texts();
            string time = cells.Text(anchor.Column);
            bool hasValues = texts.Where((_, column) => column != anchor.Column).Any(text => NumberText.IsNumber(text));
            bool isSummary = time.Count(char.IsLetter) > 2 && !NumberText.HasDigit(time);
            if (isAmongData && hasValues && NumberText.HasDigit(time) && time.Count(char.IsLetter) <= 3)
            {
                throw new InputException(
                    cells.At(anchor.Column),
                    $"\"{time}\" is not a {(anchor.IsYear ? "year" : "date")} like those around it.",
                    "Correct it, or start the line with # to leave it out."
                );
            }

            if ((hasValues && !isSummary) || (isAmongData && time is [>= '0' and <= '9', ..]))
                remarks.Warn(
                    $"Line {sheet.NumberOf(line)} has numbers but no date that can be read, and was left out."
                );
            else if (isAmongData)
                remarks.Note($"Line {sheet.NumberOf(line)} has no date, and was left out.");
        }
    }

    private List<string> Preamble(int from, int until, List<int> headingLines) =>
        [
            .. Enumerable
                .Range(from, Math.Min(until - from, MaxPreambleLines))
                .Where(line => !sheet.IsBlank(line) && !headingLines.Contains(line))
                .Select(line => sheet[line][..Math.Min(sheet[line].Length, LongestPreambleLine)].ToString()),
        ];
}
