using nietras.SeparatedValues;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Records.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Reading;

/// <summary>Reads a table as pandas would for Pywr: by the keys given, with nothing guessed.</summary>
internal static class DataFrameReader
{
    public static DataFrame Read(PywrItem item, StudyFiles files)
    {
        item.Skip("parse_dates", "checksum");
        if (item["data"] is { } data)
            return ReadEmbedded(data);

        var url = item.Need("url");
        string file = url.Text() ?? "";
        bool isWorkbook = IsWorkbook(item, file);
        RequireHeadingsFirst(item);

        byte[] bytes = files.Read(file, url.Where);
        var allLines = isWorkbook ? LinesOfWorkbook(item, file, bytes) : LinesOfText(item, file, bytes);
        var lines = allLines.Skip((int)item.Number("skiprows", 0)).Where(line => !line.IsBlank).ToList();
        if (lines.Count < 2)
            throw new InputException(
                url.Where,
                $"\"{file}\" has no rows under its headings.",
                "Check that it is the right file."
            );
        return ToFrame(item, file, lines);
    }

    // {column: {label: value}}, as pandas' from_dict takes it. The first column's labels make the rows.
    private static DataFrame ReadEmbedded(Field data)
    {
        var columns = data.Entries();
        var cellsByLabel = columns.Select(CellsByLabel).ToList();

        List<DataFrameRow> rows = [];
        foreach (var label in columns.Take(1).SelectMany(column => column.Entries()))
        {
            var cells = cellsByLabel.Select(column => column.GetValueOrDefault(label.Name, ""));
            rows.Add(new DataFrameRow(label.Where, [label.Name], [.. cells]));
        }

        return new DataFrame(
            "the model's own data",
            [.. columns.Select(column => column.Name)],
            rows,
            IsDayFirst: false
        );

        static Dictionary<string, string> CellsByLabel(Field column) =>
            column.Entries().ToDictionary(cell => cell.Name, cell => cell.Text() ?? "");
    }

    /// <summary>False for CSV. Any other format is refused.</summary>
    private static bool IsWorkbook(PywrItem item, string file)
    {
        string? format = item["filetype"]?.Text() ?? FormatByExtension(file);
        if (format is "csv" or "excel")
            return format == "excel";

        string what = format == "hdf" ? "an HDF5 file" : "of an unknown format";
        throw item.Refusal($"\"{file}\" is {what}", "Save the data as CSV or xlsx.", "url");
    }

    private static string? FormatByExtension(string file) =>
        Path.GetExtension(file) switch
        {
            ".csv" or ".gz" => "csv",
            ".xls" or ".xlsx" => "excel",
            ".h5" or ".hdf" or ".hdf5" => "hdf",
            _ => null,
        };

    private static void RequireHeadingsFirst(PywrItem item)
    {
        bool hasNoHeadings = item.Field.Peek("header") is { Node: Scalar { IsNull: true } };
        if (item.Number("header", 0) != 0 || hasNoHeadings)
        {
            throw item.Refusal(
                "its \"header\" is not the first row",
                "Put the headings in the first row, or pass over others with \"skiprows\".",
                "header"
            );
        }
    }

    private static List<DataLine> LinesOfWorkbook(PywrItem item, string file, byte[] bytes)
    {
        var sheets = Workbook.Sheets(file, bytes);
        var wanted = item["sheet_name"] ?? item["sheetname"];
        int position = wanted is null ? 0 : PositionOf(wanted, [.. sheets.Select(sheet => sheet.Name)], file);
        return Split(sheets[position].Text, '\t');
    }

    private static List<DataLine> LinesOfText(PywrItem item, string file, byte[] bytes)
    {
        string separator = (item["sep"] ?? item["delimiter"])?.Text() ?? ",";
        if (separator is not ("," or ";" or "\t" or "|"))
        {
            throw item.Refusal(
                $"its cells are separated by \"{separator}\"",
                "Separate them by commas, semicolons or tabs.",
                "url"
            );
        }

        var unpacked = TextDecoder.Unpack(file, bytes);
        var sheet = TextDecoder.SheetOf(file, unpacked, item["encoding"]?.Text(), new ReadingNotes());
        return Split(sheet.WholeText(), separator[0]);
    }

    private static List<DataLine> Split(string text, char separator)
    {
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromText(text);
        List<DataLine> lines = [];
        while (reader.MoveNext())
            lines.Add(new DataLine(reader.Current.LineNumberFrom, reader.Current[..].ToStringsArray()));
        return lines;
    }

    /// <param name="lines">The headings, and then the rows.</param>
    private static DataFrame ToFrame(PywrItem item, string file, List<DataLine> lines)
    {
        string[] headings = lines[0].Cells;
        var indexFields = item["index_col"]?.OneOrMore() ?? [];
        int[] indexColumns = [.. indexFields.Select(column => PositionOf(column, headings, file))];
        int[] valueColumns = [.. Enumerable.Range(0, headings.Length).Except(indexColumns).Where(HasAnyText)];

        List<DataFrameRow> rows = [];
        foreach (var line in lines.Skip(1))
        {
            string[] label = indexColumns.Length == 0 ? [$"{rows.Count}"] : line.CellsIn(indexColumns);
            rows.Add(new DataFrameRow(new Location(file, line.Number), label, line.CellsIn(valueColumns)));
        }

        return new DataFrame(file, lines[0].CellsIn(valueColumns), rows, item.IsSet("dayfirst"));

        bool HasAnyText(int column) => lines.Exists(line => line.Cell(column).Length > 0);
    }

    // As in pandas, a bare number is a position and a quoted one is a name.
    private static int PositionOf(Field wanted, string[] names, string file)
    {
        string text = wanted.Text() ?? "";
        int position = Array.IndexOf(names, text);
        if (wanted.Node is Scalar { IsQuoted: false } && int.TryParse(text, out int number))
            position = number;

        if (position < 0 || position >= names.Length)
            throw new InputException(
                wanted.Where,
                $"\"{file}\" has no \"{text}\".",
                Spelling.Advise(text, names, "choices")
            );
        return position;
    }

    /// <param name="Number">Its line in the file.</param>
    private sealed record DataLine(int Number, string[] Cells)
    {
        public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

        public string Cell(int column) => column < Cells.Length ? Cells[column] : "";

        public string[] CellsIn(int[] columns) => Array.ConvertAll(columns, Cell);
    }
}
