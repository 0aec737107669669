using System.IO.Compression;
using System.Text;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Turns a file's bytes into text.</summary>
internal static class TextDecoder
{
    private const int Inspected = 4096,
        Western = 1252;

    public static string Text(string file, byte[] bytes, string? encoding, ReadingNotes remarks)
    {
        var marked = ByMark(bytes);
        string text =
            marked is not null ? marked.GetString(bytes)
            : encoding is not null ? Named(file, encoding).GetString(bytes)
            : Unmarked(bytes, remarks);
        if (text.AsSpan(0, Math.Min(text.Length, Inspected)).TrimEnd('\0').Contains('\0'))
            throw new InputException(
                new Location(file),
                "This is neither text nor an Excel workbook.",
                "Save the record as CSV or xlsx."
            );

        // East Asian keyboards type digits, signs and brackets at full width.
        const int Widening = '\uFF10' - '0';
        if (text.AsSpan().ContainsAnyInRange('\uFF08', '\uFF1A'))
            text = string.Concat(text.Select(c => c is >= '\uFF08' and <= '\uFF1A' ? (char)(c - Widening) : c));

        // DOS ends a file with Ctrl-Z.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }

    /// <summary>The contents of a gzip file, or any other file as it is.</summary>
    public static byte[] Unpack(string file, byte[] bytes)
    {
        if (bytes is not [0x1F, 0x8B, ..])
            return bytes;

        try
        {
            using var packed = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            using var content = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = packed.Read(buffer)) > 0; )
            {
                if (content.Length + read > RecordReader.MaxFileBytes)
                    throw RecordReader.TooLarge(file);
                content.Write(buffer, 0, read);
            }

            // A cut-off stream just ends, so its length is checked against the one in the trailer.
            return
                bytes.Length > sizeof(uint)
                && BitConverter.ToUInt32(bytes, bytes.Length - sizeof(uint)) <= content.Length
                ? content.ToArray()
                : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException(new Location(file), "This gzip file is damaged or cut short.", "Fetch it again.");
        }
    }

    private static Encoding? ByMark(byte[] bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static string Unmarked(byte[] bytes, ReadingNotes remarks)
    {
        if (System.Text.Unicode.Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);
        remarks.Note(
            $"The text is not UTF-8, and was read as Windows-1252. If names look wrong, set {ReadOptions.Named("encoding")}."
        );
        return CodePagesEncodingProvider.Instance.GetEncoding(Western)!.GetString(bytes);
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
