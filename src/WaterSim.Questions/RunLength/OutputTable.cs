using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Questions.RunLength;

/// <summary>A file of another simulator's output: perhaps a title and headings, and then rows of values.</summary>
internal sealed class OutputTable
{
    private const int MaxLinesOfTitle = 100;
    private const int MaxRowsJudged = 1000;
    private const int MaxColumnsListed = 20;
    private const double MaxMagnitude = 1e100;
    private const string OneValueToARow = "Give one value to a row, in order of time.";

    private readonly Sheet sheet;
    private readonly Cells cells;
    private readonly string[] headings;
    private readonly List<int> linesOfValues;
    private readonly int width;

    /// <exception cref="InputException">The file has no rows of values.</exception>
    public OutputTable(Sheet sheet)
    {
        this.sheet = sheet;
        List<int> lines = [.. Enumerable.Range(0, sheet.Count).Where(HasContent)];
        if (lines.Count == 0)
            throw new InputException(sheet.Whole, "The file has no values.", OneValueToARow);

        cells = new Cells(sheet, Separator(lines));
        int linesOfTitle = lines.Take(MaxLinesOfTitle).TakeWhile(line => IsHeading(TextsOf(line))).Count();
        if (linesOfTitle == lines.Count)
            throw new InputException(sheet.Whole, "The file has no numbers.", OneValueToARow);

        int lastWidth = cells.Split(lines[^1]).Count;
        headings = linesOfTitle > 0 ? Headings(lines[linesOfTitle - 1], lastWidth) : [];
        linesOfValues = lines[linesOfTitle..];
        width = Math.Max(lastWidth, cells.Split(linesOfValues[0]).Count);
    }

    /// <summary>Its heading in quotes, or "column 2".</summary>
    public string NameOf(int column)
    {
        string? heading = headings.ElementAtOrDefault(column);
        return string.IsNullOrEmpty(heading) ? $"column {column + 1}" : $"\"{heading}\"";
    }

    /// <param name="name">A heading, or a number from 1.</param>
    public int Find(string name)
    {
        int headed = Array.IndexOf(headings, name);
        if (headed >= 0)
            return headed;
        if (int.TryParse(name, out int number) && number >= 1 && number <= width)
            return number - 1;

        string fix =
            headings.Length == 0 ? $"Give a number from 1 to {width}." : Spelling.Advise(name, headings, "columns");
        throw new InputException(sheet.Whole, $"There is no column \"{name}\".", fix);
    }

    /// <summary>The one column of numbers that does more than count the rows.</summary>
    public int OnlyColumnOfValues()
    {
        string[][] rows = [.. linesOfValues.Take(MaxRowsJudged).Select(TextsOf)];
        int[] numeric = [.. Enumerable.Range(0, width).Where(column => IsMostlyNumbers(rows, column))];

        // With no numbers anywhere, reading the last column will say what is wrong with it.
        if (numeric.Length == 0)
            return width - 1;
        if (numeric.Length == 1)
            return numeric[0];

        int[] candidates = [.. numeric.Where(column => !IsCounter(rows, column))];
        if (candidates.Length == 1)
            return candidates[0];

        var choices = (candidates.Length == 0 ? numeric : candidates).Take(MaxColumnsListed).Select(NameOf);
        throw new InputException(
            sheet.Whole,
            "There are several columns of values.",
            $"Choose one with --column: {string.Join(", ", choices)}."
        );
    }

    public double[] Values(int column, ReadingNotes notes)
    {
        char decimalMark = cells.Separator == ',' ? '.' : DecimalMark.Of(cells, linesOfValues, [column], notes);
        return [.. linesOfValues.Select(line => Value(cells.Split(line), column, decimalMark))];
    }

    private static bool IsHeading(string[] texts)
    {
        // pandas heads unnamed columns with numbers, and its index with nothing.
        bool isFromPandas = texts is ["", "0", ..];
        return isFromPandas || !texts.Any(IsValue);
    }

    private static bool IsValue(string text) => NumberText.IsNumber(text) || text is "NA" or "NaN" or "nan";

    private static bool IsMostlyNumbers(string[][] rows, int column) =>
        2 * rows.Count(row => NumberText.IsNumber(row.ElementAtOrDefault(column))) > rows.Length;

    // A step or a year goes up by the same amount in every row.
    private static bool IsCounter(string[][] rows, int column)
    {
        const double Tolerance = 0.01;
        double[] values = [.. rows.Select(row => NumberText.Parse(row.ElementAtOrDefault(column), '.'))];
        double[] rises = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        return rises.Length > 0 && rises.All(rise => Math.Abs(rise - rises[0]) < Tolerance * rises[0]);
    }

    private static double Value(Cells row, int column, char decimalMark)
    {
        double value = NumberText.Parse(row[column], decimalMark);
        if (Math.Abs(value) <= MaxMagnitude)
            return value;

        string fault = row[column].IsEmpty
            ? "A value is missing."
            : $"\"{row.Text(column)}\" is not a number between -1e100 and 1e100.";
        throw new InputException(
            row.At(column),
            fault,
            "A gap would hide how the values are correlated. Give an unbroken stretch of the series."
        );
    }

    private bool HasContent(int line) => !sheet[line].IsWhiteSpace() && !sheet.IsComment(line);

    private string[] TextsOf(int line) => cells.Split(line).Texts();

    // R leaves the column of row names without a heading.
    private string[] Headings(int line, int columns)
    {
        string[] texts = TextsOf(line);
        return texts.Length == columns - 1 ? ["", .. texts] : texts;
    }

    private char Separator(List<int> lines)
    {
        var last = sheet[lines[^1]];
        if (last.Contains('\t'))
            return '\t';
        if (last.Contains(';'))
            return ';';

        // A comma that the heading lacks is a decimal mark.
        var firstLines = lines.Take(MaxLinesOfTitle).Select(line => sheet[line]);
        string? heading = firstLines.TakeWhile(text => !EndsInValue(text)).LastOrDefault();
        bool mayBeCommas = heading is null || heading.Contains(',');
        return mayBeCommas && last.Contains(',') ? ',' : ' ';

        static bool EndsInValue(string text) => IsValue(text.Split(',', ';', '\t')[^1].Trim());
    }
}
