using System.Buffers;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// A file's text by lines. A CSV library would need one dialect for the whole file, and agencies' files have none:
/// titles with stray quotes, several tables, columns aligned by spaces.
/// </summary>
internal sealed class Sheet
{
    /// <summary>What may separate cells, in order of preference.</summary>
    public const string Separators = "\t;|, ";

    private const int MaxCharactersQuoted = 300;
    private const int MaxLinesInCell = 8;

    private static readonly SearchValues<char> BlankCharacters = SearchValues.Create(" \t,;|\"\u00A0\f");

    private readonly string file;
    private readonly List<(int Start, int End, int Number)> lines = [];

    public Sheet(string file, string text)
    {
        this.file = file;
        Text = text;

        int start = 0;
        int number = 1;
        while (start < text.Length)
        {
            if (lines.Count == RecordReader.MaxLines)
                throw TooManyLines();

            var (end, linesInRow) = EndOfRow(start);
            lines.Add((start, end, number));
            start = StartOfNextLine(end);
            number += linesInRow;
        }
    }

    public string Text { get; }

    public int Count => lines.Count;

    /// <summary>The file as a whole, for a fault that has no line.</summary>
    public Location Whole => new(file);

    /// <summary>Counted from 0. A row whose quoted cell holds line breaks is one line.</summary>
    public ReadOnlySpan<char> this[int line] => Text.AsSpan(lines[line].Start, lines[line].End - lines[line].Start);

    /// <summary>Where a line begins in <see cref="Text"/>.</summary>
    public int StartOf(int line) => lines[line].Start;

    /// <summary>As an editor counts it.</summary>
    public int NumberOf(int line) => lines[line].Number;

    public bool IsBlank(int line) => this[line].IndexOfAnyExcept(BlankCharacters) < 0;

    public bool IsComment(int line) => this[line].TrimStart(" \t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..];

    /// <summary>The lines from one on that are neither blank nor comments.</summary>
    public IEnumerable<int> LinesWithContent(int first = 0) =>
        Enumerable.Range(first, Count - first).Where(line => !IsBlank(line) && !IsComment(line));

    /// <summary>A line's text, cut to a length.</summary>
    public string Excerpt(int line, int maxLength) => this[line][..Math.Min(this[line].Length, maxLength)].ToString();

    public Location At(int line, int column = 0, int length = 0) =>
        new(file, NumberOf(line), column, length, Excerpt(line, column + MaxCharactersQuoted));

    private static bool EndsCell(char character) => character is ',' or ';' or '\t' or '|';

    private static bool HasUnpairedQuote(ReadOnlySpan<char> line) => line.Count('"') % 2 == 1;

    private static bool LeavesQuotedCellOpen(ReadOnlySpan<char> line)
    {
        if (!HasUnpairedQuote(line))
            return false;

        int quote = line.LastIndexOf('"');
        return quote == 0 || EndsCell(line[quote - 1]);
    }

    private static bool ClosesQuotedCell(ReadOnlySpan<char> line)
    {
        int afterQuote = line.IndexOf('"') + 1;
        return afterQuote == line.Length || EndsCell(line[afterQuote]) || line[afterQuote] == '"';
    }

    // A quoted cell may hold line breaks. The row goes on only if a quote opens a cell and another soon closes it, so a
    // stray one swallows nothing.
    private (int End, int Lines) EndOfRow(int start)
    {
        int firstEnd = EndOfLine(start);
        if (Text[start] == '#' || !LeavesQuotedCellOpen(Text.AsSpan(start..firstEnd)))
            return (firstEnd, 1);

        int from = StartOfNextLine(firstEnd);
        for (int count = 2; count <= MaxLinesInCell && from < Text.Length; count++)
        {
            int end = EndOfLine(from);
            var line = Text.AsSpan(from..end);
            if (HasUnpairedQuote(line))
                return ClosesQuotedCell(line) ? (end, count) : (firstEnd, 1);
            from = StartOfNextLine(end);
        }

        return (firstEnd, 1);
    }

    private int EndOfLine(int start)
    {
        int length = Text.AsSpan(start).IndexOfAny('\r', '\n');
        return length < 0 ? Text.Length : start + length;
    }

    // A file converted twice ends its lines with two returns and a line feed.
    private int StartOfNextLine(int end) =>
        Text.AsSpan(end) switch
        {
            ['\r', '\n', ..] => end + 2,
            ['\r', '\r', '\n', ..] => end + 3,
            _ => end + 1,
        };

    private InputException TooManyLines() =>
        new(
            Whole,
            $"The file has more than the limit of {RecordReader.MaxLines:N0} lines.",
            "Cut it down, or split it by site."
        );
}
