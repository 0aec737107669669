using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// The cells of one line at a time. A space as the separator stands for any run of white space.
/// </summary>
/// <param name="firstColumn">
/// With <paramref name="columns"/>, keeps to one of several tables that stand side by side.
/// </param>
internal sealed class Cells(Sheet sheet, char separator, int firstColumn = 0, int columns = int.MaxValue)
{
    public const int MaxColumns = 5000;

    private const int NotQuoted = -1;

    // The current line, and where its cells are in it.
    private readonly List<(int Start, int End)> cells = [];
    private int line;
    private char[] characters = [];

    // The right edges of a full row's cells, where columns are aligned by spaces.
    private int[]? columnEdges;

    public Sheet Sheet => sheet;

    public char Separator => separator;

    public bool AreSeparatedBySpaces => separator == ' ';

    public int Count => cells.Count;

    /// <summary>Trimmed and without its quotes; empty outside the row. It is good until the next split.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column < 0 || column >= cells.Count)
                return [];

            var (start, end) = cells[column];
            return characters.AsSpan(start, end - start).Trim();
        }
    }

    /// <summary>Makes a line the current one.</summary>
    /// <param name="maxCells">Cells past this many are not looked at.</param>
    public Cells Split(int line, int maxCells = MaxColumns + 1)
    {
        this.line = line;
        cells.Clear();
        int length = sheet.Decode(line, ref characters);
        ReadOnlySpan<char> text = characters.AsSpan(0, length);
        int wanted = Math.Min(maxCells, columns);

        int at = 0;
        while (at <= text.Length && cells.Count - firstColumn < wanted)
        {
            while (at < text.Length && IsPadding(text[at]))
                at++;
            if (AreSeparatedBySpaces && at == text.Length)
                break;

            bool startsWithQuote = at < text.Length && text[at] is '"' or '\'';
            int closingQuote = startsWithQuote ? ClosingQuote(text, at) : NotQuoted;
            int end = EndOfCell(text, Math.Max(at, closingQuote));
            if (closingQuote != NotQuoted)
                cells.Add((at + 1, closingQuote));
            else if (AreSeparatedBySpaces && cells.Count > 0 && ContinuesCell(text[at..end]))
                cells[^1] = (cells[^1].Start, end);
            else
                cells.Add((at, end));
            at = end + 1;
        }

        cells.RemoveRange(0, Math.Min(firstColumn, cells.Count));
        if (columnEdges is not null && cells.Count < columnEdges.Length)
            Align(columnEdges);
        return this;
    }

    /// <summary>Where the current row's cells end, counted from the start of the line.</summary>
    public int[] Edges() => [.. cells.Select(cell => cell.End)];

    /// <summary>
    /// Makes later splits put a short row's cells in the columns under which they stand. Null turns that off.
    /// </summary>
    public void AlignTo(int[]? rightEdges) => columnEdges = rightEdges;

    /// <summary>A cell as a string, on one line and with its doubled quotes made single.</summary>
    public string Text(int column) => this[column].ToString().Replace("\"\"", "\"").ReplaceLineEndings(" ");

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    /// <summary>One cell of another line, which becomes the current one.</summary>
    public string TextAt(int line, int column) => Split(line, maxCells: column + 1).Text(column);

    public Location At(int column)
    {
        if (column >= Count)
            return sheet.At(line);

        var (start, end) = cells[column];
        return sheet.At(line, start + 1, end - start);
    }

    // A time of day belongs with its date, and a bracketed unit with its heading.
    private bool ContinuesCell(ReadOnlySpan<char> word)
    {
        if (word is ['(' or '[', ..] or "AM" or "PM")
            return true;

        if (TimeText.Parse(word) is null)
            return false;

        // Hours may head the columns, as in "Date 00:00 01:00".
        var before = this[cells.Count - 1];
        return NumberText.HasDigit(before) ? TimeText.Parse(before) is null : !TimeVocabulary.NamesTime(before);
    }

    private bool IsPadding(char character) =>
        char.IsWhiteSpace(character) && (AreSeparatedBySpaces || character != separator);

    private int EndOfCell(ReadOnlySpan<char> text, int from)
    {
        int length = AreSeparatedBySpaces ? text[from..].IndexOfAny(' ', '\t') : text[from..].IndexOf(separator);
        return length < 0 ? text.Length : from + length;
    }

    // A cell counts as quoted only if it also ends with its quote.
    private int ClosingQuote(ReadOnlySpan<char> text, int open)
    {
        char quote = text[open];
        for (int at = open + 1; at < text.Length; at++)
        {
            if (text[at] != quote)
                continue;

            bool isDoubled = at + 1 < text.Length && text[at + 1] == quote;
            if (!isDoubled)
                return text[(at + 1)..EndOfCell(text, at)].IsWhiteSpace() ? at : NotQuoted;
            at++;
        }

        return NotQuoted;
    }

    private void Align(int[] edges)
    {
        int ColumnOf((int Start, int End) cell) => Array.FindIndex(edges, edge => edge > cell.Start);
        int[] places = [.. cells.Select(ColumnOf)];
        bool eachHasItsOwn = !places.Contains(-1) && places.Distinct().Count() == places.Length;
        if (!eachHasItsOwn)
            return;

        var found = cells.ToArray();
        var empty = (0, 0);
        cells.Clear();
        cells.AddRange(Enumerable.Repeat(empty, edges.Length));
        for (int i = 0; i < found.Length; i++)
            cells[places[i]] = found[i];
    }
}
