using System.Globalization;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;

namespace WaterSim.Pywr.Reading;

/// <summary>A table as pandas would hold it for Pywr, with its cells still as text.</summary>
/// <param name="Source">Its file, for messages and comments.</param>
/// <param name="IsDayFirst">Whether 01/02/2030 is in February.</param>
internal sealed record DataFrame(
    string Source,
    IReadOnlyList<string> Columns,
    IReadOnlyList<DataFrameRow> Rows,
    bool IsDayFirst
)
{
    private static readonly string[] Midnights = [" 00:00:00", "T00:00:00", " 00:00"];
    private static readonly string[] UnambiguousFormats =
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
    private static readonly string[] DayFirst = [.. UnambiguousFormats, "d/M/yyyy", "d/M/yy", "d-M-yyyy", "d.M.yyyy"];
    private static readonly string[] MonthFirst = [.. UnambiguousFormats, "M/d/yyyy", "M/d/yy", "M-d-yyyy", "M.d.yyyy"];

    /// <summary>The part that an item's <c>column</c> and <c>index</c> pick.</summary>
    public DataFrame Select(PywrItem item)
    {
        var part = item["column"] is { } column ? OnlyColumn(column) : this;
        if (item["index"] is not { } index)
            return part;

        string[] label = [.. index.OneOrMore().Select(field => field.Text() ?? "")];
        DataFrameRow[] rows = [.. part.Rows.Where(row => row.Label.Take(label.Length).SequenceEqual(label))];
        if (rows.Length > 0)
            return part with { Rows = rows };

        string advice = Spelling.Advise(label[0], Rows.Select(row => row.Label[0]).Distinct(), "rows");
        throw new InputException(index.Where, $"\"{Source}\" has no row \"{string.Join(", ", label)}\".", advice);
    }

    /// <summary>Every cell, row by row.</summary>
    public double[] Values() => [.. Rows.SelectMany(row => Columns.Select((_, column) => Value(row, column)))];

    public double Value(DataFrameRow row, int column) =>
        PywrItem.ParseNumber(row.Cells[column])
        ?? throw new InputException(
            row.Where,
            $"\"{row.Cells[column]}\" in column \"{Columns[column]}\" is not a number.",
            "Correct it, or fill the gap."
        );

    public DateOnly Date(DataFrameRow row)
    {
        string text = row.Label[0];
        string day = Midnights.FirstOrDefault(text.EndsWith) is { } midnight ? text[..^midnight.Length] : text;
        string[] formats = IsDayFirst ? DayFirst : MonthFirst;
        bool isDate = DateOnly.TryParseExact(
            day,
            formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        );

        // The first and last years leave no room for the periods around them.
        if (isDate && date.Year > DateOnly.MinValue.Year && date.Year < DateOnly.MaxValue.Year)
            return date;

        throw new InputException(
            row.Where,
            $"\"{text}\" is not the date of a whole day.",
            "Name the column of dates in \"index_col\", and set \"dayfirst\" for dates such as 31/01/2030."
        );
    }

    private DataFrame OnlyColumn(Field column)
    {
        string name = column.Text() ?? "";
        int position = Columns.ToList().IndexOf(name);
        if (position < 0)
        {
            string advice = Spelling.Advise(name, Columns, "columns");
            throw new InputException(column.Where, $"\"{Source}\" has no column \"{name}\".", advice);
        }

        var rows = Rows.Select(row => row with { Cells = [row.Cells[position]] });
        return new DataFrame($"{Source}, column {name}", [name], [.. rows], IsDayFirst);
    }
}

/// <summary>One row of a <see cref="DataFrame"/>.</summary>
/// <param name="Label">Its cells in the index columns, or its number if there are none.</param>
internal sealed record DataFrameRow(Location Where, string[] Label, string[] Cells);
