using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// The cells of one line at a time, with no copying. A space as the separator stands for any run of white space.
/// </summary>
/// <param name="firstColumn">
/// With <paramref name="columns"/>, keeps to one of several tables that stand side by side.
/// </param>
internal sealed class Cells(Sheet sheet, char separator, int firstColumn = 0, int columns = int.MaxValue)
{
    public const int MaxColumns = 5000;

    private readonly List<(int Start, int End)> cells = [];

    // The right edges of a full row's cells, where columns are aligned by spaces.
    private int[]? edges;
    private int line;

    public Sheet Sheet => sheet;

    public char Separator => separator;

    public int Count => cells.Count;

    /// <summary>Trimmed and without its quotes; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] =>
        (uint)column < (uint)cells.Count
            ? sheet.Text.AsSpan(cells[column].Start, cells[column].End - cells[column].Start).Trim()
            : [];

    /// <param name="most">Cells past this many are not looked at.</param>
    public Cells Split(int line, int most = MaxColumns + 1)
    {
        this.line = line;
        cells.Clear();
        var text = sheet[line];
        int origin = sheet.StartOf(line);
        for (int at = 0; at <= text.Length && cells.Count - firstColumn < Math.Min(most, columns); )
        {
            while (at < text.Length && char.IsWhiteSpace(text[at]) && (separator == ' ' || text[at] != separator))
                at++;
            if (separator == ' ' && at == text.Length)
                break;

            int close = at < text.Length && text[at] is '"' or '\'' ? ClosingQuote(text, at) : -1;
            int end = EndOfCell(text, Math.Max(at, close));
            if (close > 0)
                cells.Add((origin + at + 1, origin + close));
            else if (separator == ' ' && cells.Count > 0 && Continues(text[at..end]))
                cells[^1] = (cells[^1].Start, origin + end);
            else
                cells.Add((origin + at, origin + end));
            at = end + 1;
        }

        cells.RemoveRange(0, Math.Min(firstColumn, cells.Count));
        if (edges is not null && cells.Count < edges.Length)
            Align(origin);
        return this;
    }

    /// <summary>Where the current row's cells end, counted from the start of the line.</summary>
    public int[] Edges() => [.. cells.Select(cell => cell.End - sheet.StartOf(line))];

    /// <summary>
    /// From now on, a short row's cells go to the columns under which they stand. Null turns that off.
    /// </summary>
    public void AlignTo(int[]? rightEdges) => edges = rightEdges;

    public string Text(int column) => this[column].ToString().Replace("\"\"", "\"").ReplaceLineEndings(" ");

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    public Location At(int column) =>
        column < Count
            ? sheet.At(line, cells[column].Start - sheet.StartOf(line) + 1, cells[column].End - cells[column].Start)
            : sheet.At(line);

    // A time of day belongs with its date, and a bracketed unit with its heading.
    private static bool Continues(ReadOnlySpan<char> word) =>
        word is ['(' or '[', ..] or "AM" or "PM" || DateText.TimeOf(word) >= 0;

    private int EndOfCell(ReadOnlySpan<char> text, int from) =>
        (separator == ' ' ? text[from..].IndexOfAny(' ', '\t') : text[from..].IndexOf(separator)) is >= 0 and var length
            ? from + length
            : text.Length;

    // Negative unless the cell ends with its quote.
    private int ClosingQuote(ReadOnlySpan<char> text, int open)
    {
        for (int at = open + 1; at < text.Length; at++)
        {
            if (text[at] != text[open])
                continue;
            if (at + 1 < text.Length && text[at + 1] == text[open])
                at++;
            else
                return text[(at + 1)..EndOfCell(text, at)].IsWhiteSpace() ? at : -1;
        }

        return -1;
    }

    private void Align(int origin)
    {
        int[] columns = [.. cells.Select(cell => Array.FindIndex(edges!, edge => edge > cell.Start - origin))];
        if (columns.Contains(-1) || columns.Distinct().Count() < columns.Length)
            return;

        var found = cells.ToArray();
        cells.Clear();
        cells.AddRange(Enumerable.Repeat((origin, origin), edges!.Length));
        for (int i = 0; i < found.Length; i++)
            cells[columns[i]] = found[i];
    }
}
