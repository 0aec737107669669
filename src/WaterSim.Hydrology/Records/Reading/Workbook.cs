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
    private const long LargestUnpacked = 4L * RecordReader.MaxFileBytes;

    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<(string Name, string Text)> Sheets(string file, byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 'P')
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                if (archive.Entries.Sum(entry => (double)entry.Length) > LargestUnpacked)
                    throw RecordReader.TooLarge(file);
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<(string, string)> sheets = [];
            long room = RecordReader.MaxFileBytes;
            do
            {
                string text = TextOf(reader, room) ?? throw RecordReader.TooLarge(file);
                sheets.Add((reader.Name, text));
                room -= text.Length;
            } while (reader.NextResult());
            return sheets;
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

    private static string? TextOf(IExcelDataReader reader, long room)
    {
        var text = new StringBuilder();
        while (text.Length <= room && reader.Read())
        {
            for (int i = 0; i < reader.FieldCount; i++)
                text.Append(Cell(reader.GetValue(i))).Append('\t');
            text.Append('\n');
        }

        return text.Length <= room ? text.ToString() : null;
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm"),

            // A fourth decimal keeps 1.234 from looking like thousands.
            double number
                when number.ToString("R")
                    is [.., '.', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9'] digits => digits + "0",
            double number => number.ToString("R"),
            _ => $"{value}".ReplaceLineEndings(" ").Replace('\t', ' ').Replace("\"", "''"),
        };
}
