using System.Globalization;
using nietras.SeparatedValues;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Records.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Reading;

/// <summary>A table as pandas would read it for Pywr: by the keys given, with nothing guessed.</summary>
/// <param name="Source">Its file, for messages and comments.</param>
internal sealed record DataFrame(
    string Source,
    IReadOnlyList<string> Columns,
    IReadOnlyList<DataFrame.DataFrameRow> Rows,
    bool IsDayFirst
)
{
    private static readonly string[] Midnights = [" 00:00:00", "T00:00:00", " 00:00"];
    private static readonly string[] YearFirst =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyyMMdd",
        "yyyy-M",
        "yyyy",
        "d MMM yyyy",
        "d-MMM-yyyy",
        "d-MMM-yy",
    ];
    private static readonly string[] DayFirst = [.. YearFirst, "d/M/yyyy", "d/M/yy", "d-M-yyyy", "d.M.yyyy"];
    private static readonly string[] MonthFirst = [.. YearFirst, "M/d/yyyy", "M/d/yy", "M-d-yyyy", "M.d.yyyy"];

    public static DataFrame Read(PywrItem item, StudyFiles files)
    {
        item.Skip("parse_dates", "checksum");
        if (item["data"] is { } data)
            return Embedded(data);

        var url = item.Need("url");
        string file = url.Text() ?? "";
        string format = item["filetype"]?.Text()
            ?? Path.GetExtension(file) switch
            {
                ".csv" or ".gz" => "csv",
                ".xls" or ".xlsx" => "excel",
                ".h5" or ".hdf" or ".hdf5" => "hdf",
                var other => other,
            };
        if (format is not ("csv" or "excel"))
            throw item.Refusal(
                $"\"{file}\" is {(format == "hdf" ? "an HDF5 file" : "of an unknown format")}",
                "Save the data as CSV or xlsx.",
                "url"
            );
        if (item.Number("header", 0) != 0 || (item.Field.Peek("header") is { Node: Scalar { IsNull: true } }))
            throw item.Refusal(
                "its \"header\" is not the first row",
                "Put the headings in the first row, or pass over others with \"skiprows\".",
                "header"
            );

        var lines = Split(item, file, files.Read(file, url.Where), format == "excel")
            .Skip((int)item.Number("skiprows", 0))
            .Where(line => line.Cells.Any(cell => cell.Length > 0))
            .ToList();
        if (lines.Count < 2)
            throw new InputException(
                url.Where,
                $"\"{file}\" has no rows under its headings.",
                "Check that it is the right file."
            );
        string[] headings = lines[0].Cells;
        int[] labels = [.. item["index_col"]?.OneOrMore().Select(column => Position(headings, column, file)) ?? []];
        int[] others =
        [
            .. Enumerable
                .Range(0, headings.Length)
                .Except(labels)
                .Where(column => lines.Exists(line => At(line.Cells, column).Length > 0)),
        ];
        var rows = lines
            .Skip(1)
            .Select(
                (line, i) =>
                    new DataFrameRow(
                        new Location(file, line.Number),
                        labels.Length == 0 ? [$"{i}"] : [.. labels.Select(column => At(line.Cells, column))],
                        [.. others.Select(column => At(line.Cells, column))]
                    )
            );
        return new DataFrame(file, [.. others.Select(column => headings[column])], [.. rows], item.IsSet("dayfirst"));

        static string At(string[] cells, int column) => cells.ElementAtOrDefault(column) ?? "";
    }

    /// <summary>The part that an item's <c>column</c> and <c>index</c> pick.</summary>
    public DataFrame Select(PywrItem item)
    {
        var part = this;
        if (item["column"] is { } column)
        {
            string name = column.Text() ?? "";
            int at = Columns.ToList().IndexOf(name);
            part =
                at >= 0
                    ? this with
                    {
                        Source = $"{Source}, column {name}",
                        Columns = [name],
                        Rows = [.. Rows.Select(row => row with { Cells = [row.Cells[at]] })],
                    }
                    : throw new InputException(
                        column.Where,
                        $"\"{Source}\" has no column \"{name}\".",
                        Spelling.Advise(name, Columns, "columns")
                    );
        }

        if (item["index"] is not { } index)
            return part;
        string[] label = [.. index.OneOrMore().Select(field => field.Text() ?? "")];
        DataFrameRow[] found = [.. part.Rows.Where(row => row.Label.Take(label.Length).SequenceEqual(label))];
        return found.Length > 0
            ? part with
            {
                Rows = found,
            }
            : throw new InputException(
                index.Where,
                $"\"{Source}\" has no row \"{string.Join(", ", label)}\".",
                Spelling.Advise(label[0], Rows.Select(row => row.Label[0]).Distinct(), "rows")
            );
    }

    /// <summary>Every cell, row by row.</summary>
    public double[] Values() => [.. Rows.SelectMany(row => Columns.Select((_, column) => Value(row, column)))];

    public double Value(DataFrameRow row, int column) =>
        PywrItem.Parse(row.Cells[column])
        ?? throw new InputException(
            row.Where,
            $"\"{row.Cells[column]}\" in column \"{Columns[column]}\" is not a number.",
            "Correct it, or fill the gap."
        );

    public DateOnly Date(DataFrameRow row)
    {
        string text = row.Label[0];
        string day = Midnights.FirstOrDefault(text.EndsWith) is { } midnight ? text[..^midnight.Length] : text;
        return
            DateOnly.TryParseExact(
                day,
                IsDayFirst ? DayFirst : MonthFirst,
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            ) && date.Year is > 1 and < 9999
            ? date
            : throw new InputException(
                row.Where,
                $"\"{text}\" is not the date of a whole day.",
                "Name the column of dates in \"index_col\", and set \"dayfirst\" for dates such as 31/01/2030."
            );
    }

    // As in pandas, a bare number is a position and a quoted one is a name.
    private static int Position(string[] names, Field wanted, string file)
    {
        string text = wanted.Text() ?? "";
        int at =
            wanted.Node is Scalar { IsQuoted: false } && int.TryParse(text, out int number)
                ? number
                : Array.IndexOf(names, text);
        return at >= 0 && at < names.Length
            ? at
            : throw new InputException(
                wanted.Where,
                $"\"{file}\" has no \"{text}\".",
                Spelling.Advise(text, names, "choices")
            );
    }

    private static List<(int Number, string[] Cells)> Split(PywrItem item, string file, byte[] bytes, bool isWorkbook)
    {
        string text,
            separator = isWorkbook ? "\t" : (item["sep"] ?? item["delimiter"])?.Text() ?? ",";
        if (separator is not ("," or ";" or "\t" or "|"))
            throw item.Refusal(
                $"its cells are separated by \"{separator}\"",
                "Separate them by commas, semicolons or tabs.",
                "url"
            );
        if (isWorkbook)
        {
            var sheets = Workbook.Sheets(file, bytes);
            text = sheets[
                (item["sheet_name"] ?? item["sheetname"]) is { } sheet
                    ? Position([.. sheets.Select(each => each.Name)], sheet, file)
                    : 0
            ].Text;
        }
        else
        {
            text = TextDecoder.Text(
                file,
                TextDecoder.Unpack(file, bytes),
                item["encoding"]?.Text(),
                new ReadingNotes()
            );
        }

        List<(int, string[])> lines = [];
        using var reader = Sep.New(separator[0])
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromText(text);
        while (reader.MoveNext())
            lines.Add((reader.Current.LineNumberFrom, reader.Current[..].ToStringsArray()));
        return lines;
    }

    // {column: {label: value}}, as pandas' from_dict takes it.
    private static DataFrame Embedded(Field data)
    {
        var columns = data.Entries();
        var cells = columns
            .Select(column => column.Entries().ToDictionary(cell => cell.Name, cell => cell.Text() ?? ""))
            .ToList();
        var rows = columns
            .Take(1)
            .SelectMany(column => column.Entries())
            .Select(first => new DataFrameRow(
                first.Where,
                [first.Name],
                [.. cells.Select(column => column.GetValueOrDefault(first.Name, ""))]
            ));
        return new DataFrame(
            "the model's own data",
            [.. columns.Select(column => column.Name)],
            [.. rows],
            IsDayFirst: false
        );
    }

    internal sealed record DataFrameRow(Location Where, string[] Label, string[] Cells);
}
