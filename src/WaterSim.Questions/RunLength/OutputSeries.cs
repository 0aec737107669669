using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Questions.RunLength;

/// <summary>
/// One column of another simulator's output. Unlike a flow record it needs no dates, and may have no gaps.
/// </summary>
/// <param name="Name">Its heading in quotes, or "column 2".</param>
internal sealed record OutputSeries(string Name, double[] Values, Location Where, IReadOnlyList<string> Warnings)
{
    private const int MaxLinesOfTitle = 100,
        LinesToJudge = 1000;
    private const double Largest = 1e100;

    /// <param name="column">A heading or a number from 1; null if there is only one column of values.</param>
    public static OutputSeries Read(string file, string? column)
    {
        var remarks = new ReadingNotes();
        var sheet = new Sheet(
            file,
            TextDecoder.Text(file, TextDecoder.Unpack(file, InputFile.Read(file, InputFile.MaxBytes)), null, remarks)
        );
        List<int> lines =
        [
            .. Enumerable.Range(0, sheet.Count).Where(line => !sheet[line].IsWhiteSpace() && !sheet.IsComment(line)),
        ];
        if (lines.Count == 0)
            throw new InputException(
                sheet.Whole,
                "The file has no values.",
                "Give one value to a row, in order of time."
            );

        var cells = new Cells(sheet, Separator(sheet, lines));
        int width = cells.Split(lines[^1]).Count;
        int first = lines.Take(MaxLinesOfTitle).TakeWhile(line => IsHeading(cells.Split(line).Texts())).Count();
        if (first == lines.Count)
            throw new InputException(
                sheet.Whole,
                "The file has no numbers.",
                "Give one value to a row, in order of time."
            );

        // R leaves the column of row names without a heading.
        string[] headings = first > 0 ? cells.Split(lines[first - 1]).Texts() : [];
        headings = headings.Length == width - 1 && first > 0 ? ["", .. headings] : headings;
        lines.RemoveRange(0, first);
        width = Math.Max(width, cells.Split(lines[0]).Count);

        int chosen = column is null ? OnlyColumn(cells, lines, width, Name) : Find(column);
        char mark = cells.Separator == ',' ? '.' : DecimalMark.Of(cells, lines, [chosen], remarks);
        return new(
            Name(chosen),
            [.. lines.Select(line => Value(cells.Split(line), chosen, mark))],
            sheet.Whole,
            remarks.Warnings
        );

        string Name(int place) =>
            headings.ElementAtOrDefault(place) is { Length: > 0 } heading ? $"\"{heading}\"" : $"column {place + 1}";

        int Find(string name) =>
            Array.IndexOf(headings, name) is >= 0 and var place ? place
            : int.TryParse(name, out int number) && number >= 1 && number <= width ? number - 1
            : throw new InputException(
                sheet.Whole,
                $"There is no column \"{name}\".",
                headings is [] ? $"Give a number from 1 to {width}." : Spelling.Advise(name, headings, "columns")
            );
    }

    // pandas heads unnamed columns with numbers, and its index with nothing.
    private static bool IsHeading(string[] cells) => cells is ["", "0", ..] || !cells.Any(IsValue);

    private static bool IsValue(string cell) => NumberText.IsNumber(cell) || cell is "NA" or "NaN" or "nan";

    // A comma that the heading lacks is a decimal mark.
    private static char Separator(Sheet sheet, List<int> lines)
    {
        string last = sheet[lines[^1]].ToString();
        string? heading = lines
            .Take(MaxLinesOfTitle)
            .Select(line => sheet[line].ToString())
            .TakeWhile(text => !IsValue(text.Split(',', ';', '\t')[^1].Trim()))
            .LastOrDefault();
        return "\t;,".FirstOrDefault(
            mark => last.Contains(mark) && (mark != ',' || heading?.Contains(',') != false),
            ' '
        );
    }

    private static int OnlyColumn(Cells cells, List<int> lines, int width, Func<int, string> name)
    {
        string[][] rows = [.. lines.Take(LinesToJudge).Select(line => cells.Split(line).Texts())];
        int[] numeric =
        [
            .. Enumerable
                .Range(0, width)
                .Where(place =>
                    2 * rows.Count(row => NumberText.IsNumber(row.ElementAtOrDefault(place))) > rows.Length
                ),
        ];
        int[] candidates = numeric.Length > 1 ? [.. numeric.Where(place => !Counts(place))] : numeric;
        return candidates is [var only] ? only
            : numeric is [] ? width - 1
            : throw new InputException(
                cells.Sheet.Whole,
                "There are several columns of values.",
                $"Choose one with --column: {string.Join(", ", (candidates is [] ? numeric : candidates).Take(20).Select(name))}."
            );

        // A step or a year goes up by the same amount in every row.
        bool Counts(int place)
        {
            double[] values = [.. rows.Select(row => NumberText.Parse(row.ElementAtOrDefault(place), '.'))];
            return values is [var a, var b, ..]
                && b > a
                && values
                    .Zip(values.Skip(1))
                    .All(pair => Math.Abs(pair.Second - pair.First - (b - a)) < 0.01 * (b - a));
        }
    }

    private static double Value(Cells cells, int column, char mark) =>
        NumberText.Parse(cells[column], mark) is var value && Math.Abs(value) <= Largest
            ? value
            : throw new InputException(
                cells.At(column),
                cells[column].IsEmpty
                    ? "A value is missing."
                    : $"\"{cells.Text(column)}\" is not a number between -1e100 and 1e100.",
                "A gap would hide how the values are correlated. Give an unbroken stretch of the series."
            );
}
