using System.Buffers;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// A file's text by lines. A CSV library would need one dialect for the whole file, and agencies' files have none:
/// titles with stray quotes, several tables, columns aligned by spaces.
/// </summary>
internal sealed class Sheet
{
    private static readonly SearchValues<char> Filler = SearchValues.Create(" \t,;|\"\u00A0\f");

    private const int LongestQuoted = 300,
        MaxLinesInCell = 8;
    private const string Separators = ",;\t|";

    private readonly string file;
    private readonly List<(int Start, int End, int Number)> lines = [];

    public Sheet(string file, string text)
    {
        (this.file, Text) = (file, text);
        for (int start = 0, number = 1; start < text.Length; )
        {
            int end = EndOfLine(start),
                count = 1;
            if (text.AsSpan(start, end - start).Contains('"') && text[start] != '#')
                (end, count) = EndOfQuotedRow(start, end);
            if (lines.Count == RecordReader.MaxLines)
                throw new InputException(
                    Whole,
                    $"The file has more than the limit of {RecordReader.MaxLines:N0} lines.",
                    "Cut it down, or split it by site."
                );
            lines.Add((start, end, number));
            (start, number) = (NextLine(end), number + count);
        }
    }

    public string Text { get; }

    public int Count => lines.Count;

    public Location Whole => new(file);

    public ReadOnlySpan<char> this[int line] => Text.AsSpan(lines[line].Start, lines[line].End - lines[line].Start);

    public int StartOf(int line) => lines[line].Start;

    /// <summary>As an editor counts it.</summary>
    public int NumberOf(int line) => lines[line].Number;

    public bool IsBlank(int line) => this[line].IndexOfAnyExcept(Filler) < 0;

    public bool IsComment(int line) => this[line].TrimStart(" \t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..];

    public Location At(int line, int column = 0, int length = 0) =>
        new(
            file,
            NumberOf(line),
            column,
            length,
            this[line][..Math.Min(this[line].Length, column + LongestQuoted)].ToString()
        );

    private int EndOfLine(int start) =>
        Text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var length ? start + length : Text.Length;

    // A file converted twice ends its lines with two returns and a line feed.
    private int NextLine(int end) =>
        end
        + (
            Text.AsSpan(end) is ['\r', '\n', ..] ? 2
            : Text.AsSpan(end) is ['\r', '\r', '\n', ..] ? 3
            : 1
        );

    // A quoted cell may hold line breaks. The row goes on only if a quote opens a cell and another soon closes it, so a
    // stray one swallows nothing.
    private (int End, int Lines) EndOfQuotedRow(int start, int end)
    {
        var line = Text.AsSpan(start, end - start);
        int open = line.LastIndexOf('"');
        if (line.Count('"') % 2 == 0 || (open > 0 && !Separators.Contains(line[open - 1])))
            return (end, 1);

        for (int count = 2, from = NextLine(end); count <= MaxLinesInCell && from < Text.Length; count++)
        {
            int until = EndOfLine(from);
            var next = Text.AsSpan(from, until - from);
            int close = next.IndexOf('"');
            if (next.Count('"') % 2 == 1)
                return close + 1 == next.Length || Separators.Contains(next[close + 1]) || next[close + 1] == '"'
                    ? (until, count)
                    : (end, 1);
            from = NextLine(until);
        }

        return (end, 1);
    }
}
