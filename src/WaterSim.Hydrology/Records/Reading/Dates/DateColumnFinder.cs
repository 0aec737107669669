using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Finds the separator and the column under which the most lines of a sheet have a date.</summary>
internal static class DateColumnFinder
{
    // Lines are sampled in runs, spread over the file.
    private const int Runs = 4;
    private const int RunLength = 150;

    // A later separator wins only if it dates this many times as many rows.
    private const double ClearMargin = 1.25;

    private const int MinDatedRows = 3;

    /// <exception cref="InputException">No column has dates.</exception>
    public static DateColumn Find(Sheet sheet)
    {
        int[] lines = SampleLines(sheet);
        return FindAmong(sheet, lines) ?? throw NoDates(sheet, lines);
    }

    /// <summary>Whether some column dates enough rows to make a table.</summary>
    public static bool HasDatedRows(Sheet sheet)
    {
        if (FindAmong(sheet, SampleLines(sheet)) is not { } column)
            return false;

        var cells = new Cells(sheet, column.Separator);
        var datedLines = Enumerable.Range(0, sheet.Count).Where(line => column.DateOn(cells, line) is not null);
        return datedLines.Skip(MinDatedRows - 1).Any();
    }

    private static int[] SampleLines(Sheet sheet)
    {
        var lines = IndexList.Of(sheet.LinesWithContent());
        if (lines.Count <= Runs * RunLength)
            return [.. lines];

        int spacing = (lines.Count - RunLength) / (Runs - 1);
        int[] sample = new int[Runs * RunLength];
        for (int i = 0; i < sample.Length; i++)
            sample[i] = lines[(i / RunLength * spacing) + (i % RunLength)];
        return sample;
    }

    private static DateColumn? FindAmong(Sheet sheet, int[] lines)
    {
        DateColumn? best = null;
        double rowsToBeat = 0;
        foreach (char separator in Sheet.Separators)
        {
            if (rowsToBeat >= lines.Length || !sheet.Holds(separator))
                continue;

            var (column, rows) = LikeliestColumn(new Cells(sheet, separator), lines);
            if (rows > rowsToBeat)
            {
                best = column;
                rowsToBeat = rows * ClearMargin;
            }
        }

        return best;
    }

    // With the number of rows that it dates.
    private static (DateColumn? Column, int Rows) LikeliestColumn(Cells cells, int[] lines)
    {
        List<DateEvidence> evidence = [];
        foreach (int line in lines)
        {
            // A date with nothing beside it is no row of a table.
            if (cells.Split(line).Count < 2)
                continue;

            while (evidence.Count < cells.Count)
                evidence.Add(new DateEvidence());
            for (int column = 0; column < cells.Count; column++)
                evidence[column].Add(cells[column]);
        }

        DateColumn? best = null;
        int bestRows = 0;
        double bestScore = 0;
        for (int column = 0; column < evidence.Count; column++)
        {
            var (kind, rows, weight) = evidence[column].Conclude();
            if (rows * weight > bestScore)
            {
                best = new DateColumn(cells.Separator, column, kind);
                bestRows = rows;
                bestScore = rows * weight;
            }
        }

        return (best, bestRows);
    }

    private static InputException NoDates(Sheet sheet, int[] lines)
    {
        string fix =
            "Give each row a date and its flows, as in \"1915-01-01,16.03\", or head a column \"year\".\n"
            + $"For values with no dates, set {ReadOptions.Named("first_date")}.";
        if (lines.Length == 0)
            return new InputException(sheet.Whole, "The file holds no data.", fix);

        var middle = sheet.At(lines[lines.Length / 2]);
        return new InputException(middle, "No column of dates or years was found beside the values.", fix);
    }
}
