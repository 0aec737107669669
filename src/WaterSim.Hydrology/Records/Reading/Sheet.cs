using System.Buffers;
using System.Text;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// A file's text by lines, each decoded only when it is read. A CSV library would need one dialect for the whole file,
/// and agencies' files have none: titles with stray quotes, several tables, columns aligned by spaces.
/// </summary>
internal sealed class Sheet
{
    /// <summary>What may separate cells, in order of preference.</summary>
    public const string Separators = "\t;|, ";

    private const int MaxCharactersQuoted = 300;
    private const int MaxBytesPerCharacter = 4;

    // East Asian keyboards type digits, signs and brackets at full width.
    private const char FullWidthBracket = '\uFF08';
    private const char FullWidthComma = '\uFF0C';
    private const char FullWidthColon = '\uFF1A';

    private static readonly SearchValues<byte> BlankBytes = SearchValues.Create(" \t,;|\"\f"u8);
    private static readonly SearchValues<char> BlankCharacters = SearchValues.Create(" \t,;|\"\u00A0\f");

    private readonly string file;
    private readonly LineIndex lines;
    private char[] buffer = [];

    /// <param name="encoding">One that writes ASCII as ASCII does.</param>
    public Sheet(string file, ReadOnlyMemory<byte> bytes, Encoding encoding)
    {
        this.file = file;
        Bytes = bytes;
        Encoding = encoding;
        lines = new LineIndex(bytes, Whole);
    }

    public Sheet(string file, string text)
        : this(file, Encoding.UTF8.GetBytes(text), Encoding.UTF8) { }

    public ReadOnlyMemory<byte> Bytes { get; }

    public Encoding Encoding { get; }

    public int Count => lines.Count;

    /// <summary>The file as a whole, for a fault that has no line.</summary>
    public Location Whole => new(file);

    /// <summary>Counted from 0. A row whose quoted cell holds line breaks is one line.</summary>
    public string this[int line] => Excerpt(line, int.MaxValue);

    /// <summary>Decodes a line into a buffer, which grows if it must, and returns its length.</summary>
    public int Decode(int line, ref char[] characters) => Decode(BytesOf(line), ref characters);

    /// <summary>As an editor counts it.</summary>
    public int NumberOf(int line) => lines[line].Number;

    public bool Holds(char separator)
    {
        if (Bytes.Span.Contains((byte)separator))
            return true;

        // An encoding that lacks a character writes a single byte in its place.
        byte[] fullWidth = Encoding.GetBytes([FullWidthComma]);
        return separator == ',' && fullWidth.Length > 1 && Bytes.Span.IndexOf(fullWidth) >= 0;
    }

    public bool IsBlank(int line)
    {
        var bytes = BytesOf(line);
        int first = bytes.IndexOfAnyExcept(BlankBytes);
        if (first < 0 || char.IsAscii((char)bytes[first]))
            return first < 0;

        int length = Decode(bytes, ref buffer);
        return !buffer.AsSpan(0, length).ContainsAnyExcept(BlankCharacters);
    }

    public bool IsComment(int line) =>
        BytesOf(line).TrimStart(" \t\""u8) is [(byte)'#' or (byte)'%' or (byte)'!', ..] or [(byte)'/', (byte)'/', ..];

    /// <summary>The lines from one on that are neither blank nor comments.</summary>
    public IEnumerable<int> LinesWithContent(int first = 0) =>
        Enumerable.Range(first, Count - first).Where(line => !IsBlank(line) && !IsComment(line));

    /// <summary>A line's text, cut to a length.</summary>
    public string Excerpt(int line, int maxLength)
    {
        var bytes = BytesOf(line);
        int needed = (int)Math.Min(bytes.Length, (long)MaxBytesPerCharacter * maxLength);
        int length = Decode(bytes[..needed], ref buffer);
        return new string(buffer, 0, Math.Min(length, maxLength));
    }

    public string WholeText()
    {
        char[] characters = [];
        int length = Decode(Bytes.Span, ref characters);
        return new string(characters, 0, length);
    }

    /// <summary>All the lines above one, with their line breaks.</summary>
    public string TextAbove(int line) => Encoding.GetString(Bytes.Span[..lines[line].Start]);

    public Location At(int line, int column = 0, int length = 0) =>
        new(file, NumberOf(line), column, length, Excerpt(line, column + MaxCharactersQuoted));

    private ReadOnlySpan<byte> BytesOf(int line)
    {
        var bounds = lines[line];
        return Bytes.Span[bounds.Start..bounds.End];
    }

    private int Decode(ReadOnlySpan<byte> bytes, ref char[] characters)
    {
        if (characters.Length < bytes.Length)
            characters = new char[Math.Max(bytes.Length, 2 * characters.Length)];
        if (Ascii.ToUtf16(bytes, characters, out int length) == OperationStatus.Done)
            return length;

        length = Encoding.GetChars(bytes, characters);
        foreach (ref char character in characters.AsSpan(0, length))
        {
            if (character is >= FullWidthBracket and <= FullWidthColon)
                character = (char)(character - FullWidthBracket + '(');
        }

        return length;
    }
}
