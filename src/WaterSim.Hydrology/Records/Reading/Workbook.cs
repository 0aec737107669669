using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Writes an Excel workbook's sheets as tab-separated text, a row a line, so that one reader serves both.
/// </summary>
internal static class Workbook
{
    private const long MaxUnpackedBytes = 4L * RecordReader.MaxFileBytes;

    // An xlsx file is a zip archive.
    private static ReadOnlySpan<byte> XlsxSignature => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Is(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(XlsxSignature) || bytes.StartsWith(XlsSignature);

    public static List<(string Name, string Text)> Sheets(string file, byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            bool isArchive = bytes[0] == XlsxSignature[0];
            if (isArchive && UnpackedBytes(bytes) > MaxUnpackedBytes)
                throw RecordReader.TooLarge(file);
            return ReadSheets(file, bytes);
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            // The library lets a damaged file surface as almost any exception.
            throw new InputException(
                new Location(file),
                $"This is not an Excel workbook that can be read: {exception.Message}",
                "Unpack it if it is an archive, or save it again as xlsx or CSV."
            );
        }
    }

    private static double UnpackedBytes(byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        return archive.Entries.Sum(entry => (double)entry.Length);
    }

    private static List<(string Name, string Text)> ReadSheets(string file, byte[] bytes)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<(string Name, string Text)> sheets = [];
        long charactersLeft = RecordReader.MaxFileBytes;
        do
        {
            string text = SheetText(reader, charactersLeft) ?? throw RecordReader.TooLarge(file);
            sheets.Add((reader.Name, text));
            charactersLeft -= text.Length;
        } while (reader.NextResult());
        return sheets;
    }

    // Null if it is too long.
    private static string? SheetText(IExcelDataReader reader, long maxLength)
    {
        var text = new StringBuilder();
        while (text.Length <= maxLength && reader.Read())
        {
            for (int i = 0; i < reader.FieldCount; i++)
                text.Append(CellText(reader.GetValue(i))).Append('\t');
            text.Append('\n');
        }

        return text.Length <= maxLength ? text.ToString() : null;
    }

    private static string CellText(object? value) =>
        value switch
        {
            null => "",
            DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm"),
            double number => Unambiguous(number),
            _ => $"{value}".ReplaceLineEndings(" ").Replace('\t', ' ').Replace("\"", "''"),
        };

    // A fourth decimal keeps 1.234 from looking like thousands.
    private static string Unambiguous(double number)
    {
        string digits = number.ToString("R");
        bool hasThreeDecimals = digits is [.., '.', _, _, _] && NumberText.TrailingDigits(digits) == 3;
        return hasThreeDecimals ? digits + "0" : digits;
    }
}
