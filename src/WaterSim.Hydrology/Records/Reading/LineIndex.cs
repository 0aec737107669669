using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Where a line lies among a file's bytes.</summary>
/// <param name="Number">As an editor counts it.</param>
/// <param name="LineBreaks">One, unless a quoted cell holds more.</param>
internal readonly record struct LineBounds(int Start, int End, int Number, int LineBreaks);

/// <summary>
/// Finds the lines of a text whose line breaks and quotes are ASCII. It keeps the place of only a few, and reads on
/// from the nearest of those or from the line that was last asked for.
/// </summary>
internal sealed class LineIndex
{
    private const int LinesPerBookmark = 32;
    private const int MaxLinesInCell = 8;

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly bool hasQuotes;
    private readonly List<(int Start, int Number)> bookmarks = [];
    private int recentLine = -1;
    private LineBounds recent;

    /// <exception cref="InputException">There are too many lines.</exception>
    public LineIndex(ReadOnlyMemory<byte> bytes, Location whole)
    {
        this.bytes = bytes;
        hasQuotes = bytes.Span.Contains((byte)'"');

        var line = BoundsFrom(start: 0, number: 1);
        while (line.Start < bytes.Length)
        {
            if (Count == RecordReader.MaxLines)
                throw TooManyLines(whole);
            if (Count % LinesPerBookmark == 0)
                bookmarks.Add((line.Start, line.Number));

            Count++;
            line = After(line);
        }
    }

    public int Count { get; }

    public LineBounds this[int line]
    {
        get
        {
            int bookmarked = line - (line % LinesPerBookmark);
            if (recentLine < bookmarked || recentLine > line)
            {
                var (start, number) = bookmarks[line / LinesPerBookmark];
                recent = BoundsFrom(start, number);
                recentLine = bookmarked;
            }

            while (recentLine < line)
            {
                recent = After(recent);
                recentLine++;
            }

            return recent;
        }
    }

    private static bool EndsCell(byte character) => (char)character is ',' or ';' or '\t' or '|';

    private static bool HasUnpairedQuote(ReadOnlySpan<byte> line) => line.Count((byte)'"') % 2 == 1;

    private static bool LeavesQuotedCellOpen(ReadOnlySpan<byte> line)
    {
        if (!HasUnpairedQuote(line) || line[0] == '#')
            return false;

        int quote = line.LastIndexOf((byte)'"');
        return quote == 0 || EndsCell(line[quote - 1]);
    }

    private static bool ClosesQuotedCell(ReadOnlySpan<byte> line)
    {
        int afterQuote = line.IndexOf((byte)'"') + 1;
        return afterQuote == line.Length || EndsCell(line[afterQuote]) || line[afterQuote] == '"';
    }

    private static InputException TooManyLines(Location whole) =>
        new(
            whole,
            $"The file has more than the limit of {RecordReader.MaxLines:N0} lines.",
            "Cut it down, or split it by site."
        );

    private static int EndOfLine(ReadOnlySpan<byte> text, int start)
    {
        int length = text[start..].IndexOfAny((byte)'\r', (byte)'\n');
        return length < 0 ? text.Length : start + length;
    }

    // A file converted twice ends its lines with two returns and a line feed.
    private static int StartOfNextLine(ReadOnlySpan<byte> text, int end) =>
        text[end..] switch
        {
            [] => end,
            [(byte)'\r', (byte)'\n', ..] => end + 2,
            [(byte)'\r', (byte)'\r', (byte)'\n', ..] => end + 3,
            _ => end + 1,
        };

    private LineBounds After(LineBounds line) =>
        BoundsFrom(StartOfNextLine(bytes.Span, line.End), line.Number + line.LineBreaks);

    // A quoted cell may hold line breaks. The row goes on only if a quote opens a cell and another soon closes it, so a
    // stray one swallows nothing.
    private LineBounds BoundsFrom(int start, int number)
    {
        var text = bytes.Span;
        var single = new LineBounds(start, EndOfLine(text, start), number, LineBreaks: 1);
        if (!hasQuotes || !LeavesQuotedCellOpen(text[start..single.End]))
            return single;

        int from = StartOfNextLine(text, single.End);
        for (int count = 2; count <= MaxLinesInCell && from < text.Length; count++)
        {
            int end = EndOfLine(text, from);
            var line = text[from..end];
            if (HasUnpairedQuote(line))
                return ClosesQuotedCell(line) ? new LineBounds(start, end, number, count) : single;
            from = StartOfNextLine(text, end);
        }

        return single;
    }
}
