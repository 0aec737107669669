using System.IO.Compression;
using System.Text;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Turns a file's bytes into text.</summary>
internal static class TextDecoder
{
    private const int BytesInspected = 4096;
    private const int WesternCodePage = 1252;
    private const byte DosEndOfFile = 0x1A;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <param name="encoding">The user's, which serves unless the first bytes show another.</param>
    public static Sheet SheetOf(string file, byte[] bytes, string? encoding, ReadingNotes notes)
    {
        var chosen = ShownByFirstBytes(bytes) ?? (encoding is null ? Guess(bytes, notes) : Named(file, encoding));
        ReadOnlyMemory<byte> text = bytes;
        if (!KeepsAscii(chosen))
        {
            text = AsUtf8(bytes, chosen);
            chosen = Encoding.UTF8;
        }

        if (LooksBinary(text.Span))
        {
            throw new InputException(
                new Location(file),
                "This is neither text nor an Excel workbook.",
                "Save the record as CSV or xlsx."
            );
        }

        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        return new Sheet(file, text.TrimEnd([DosEndOfFile, (byte)0]), chosen);
    }

    /// <summary>The contents of a gzip file, or any other file as it is.</summary>
    public static byte[] Unpack(string file, byte[] bytes)
    {
        if (!bytes.AsSpan().StartsWith(GzipSignature))
            return bytes;

        try
        {
            return Decompress(file, bytes);
        }
        catch (InvalidDataException)
        {
            throw new InputException(new Location(file), "This gzip file is damaged or cut short.", "Fetch it again.");
        }
    }

    private static byte[] Decompress(string file, byte[] bytes)
    {
        if (bytes.Length <= sizeof(uint))
            throw new InvalidDataException();

        uint statedLength = BitConverter.ToUInt32(bytes, bytes.Length - sizeof(uint));
        using var packed = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        using var content = new MemoryStream(capacity: (int)Math.Min(statedLength, RecordReader.MaxFileBytes));
        byte[] buffer = new byte[64 * 1024];
        int read = packed.Read(buffer);
        while (read > 0)
        {
            if (content.Length + read > RecordReader.MaxFileBytes)
                throw RecordReader.TooLarge(file);
            content.Write(buffer, 0, read);
            read = packed.Read(buffer);
        }

        // A cut-off stream just ends, so its length is checked against the one in the trailer.
        if (statedLength > content.Length)
            throw new InvalidDataException();
        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    private static bool LooksBinary(ReadOnlySpan<byte> text) =>
        text[..Math.Min(text.Length, BytesInspected)].TrimEnd((byte)0).Contains((byte)0);

    // Those that shift between alphabets, as ISO 2022 does, write other characters with the bytes of ASCII.
    private static bool KeepsAscii(Encoding encoding) =>
        encoding.GetBytes("0,").AsSpan().SequenceEqual("0,"u8) && !encoding.WebName.Contains("2022");

    private static ReadOnlyMemory<byte> AsUtf8(byte[] bytes, Encoding encoding)
    {
        using var source = Encoding.CreateTranscodingStream(new MemoryStream(bytes), encoding, Encoding.UTF8);
        using var utf8 = new MemoryStream(bytes.Length);
        source.CopyTo(utf8);
        return utf8.GetBuffer().AsMemory(0, (int)utf8.Length);
    }

    // By a byte order mark, or by the zeros that UTF-16 puts beside Latin letters.
    private static Encoding? ShownByFirstBytes(byte[] bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Guess(byte[] bytes, ReadingNotes notes)
    {
        if (System.Text.Unicode.Utf8.IsValid(bytes))
            return Encoding.UTF8;

        notes.Note(
            "The text is not UTF-8, and was read as Windows-1252. "
                + $"If names look wrong, set {ReadOptions.Named("encoding")}."
        );
        return CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
    }

    private static Encoding Named(string file, string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                new Location(file),
                $"\"{name}\" is not a known encoding.",
                "Use a name such as utf-8, latin1, windows-1250 or shift_jis."
            );
        }
    }
}
