using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Settles whether a table's decimal mark is the point or the comma. Only a number such as 1,234 can be read both ways.
/// </summary>
internal static class DecimalMark
{
    /// <exception cref="InputException">Both readings are plausible.</exception>
    public static char Of(Cells cells, IReadOnlyList<int> lines, int[] columns, ReadingNotes notes)
    {
        WrittenCell? firstAmbiguous = null;
        HashSet<int> withBareNumbers = [];
        HashSet<int> withAmbiguousNumbers = [];
        bool keepsTrailingZeros = false;
        foreach (int line in lines)
        {
            cells.Split(line);
            foreach (int column in columns)
            {
                var cell = cells[column];
                if (!cell.ContainsAny('.', ','))
                {
                    if (cell is [>= '1' and <= '9', ..])
                        withBareNumbers.Add(column);
                    continue;
                }

                bool readsByPoint = !double.IsNaN(NumberText.Parse(cell, '.'));
                bool readsByComma = !double.IsNaN(NumberText.Parse(cell, ','));
                if (readsByPoint != readsByComma)
                    return readsByPoint ? '.' : ',';
                if (!readsByPoint)
                    continue;

                firstAmbiguous ??= new WrittenCell(cells.At(column), cell.ToString());
                withAmbiguousNumbers.Add(column);
                keepsTrailingZeros |= cell[^1] == '0';
            }
        }

        if (firstAmbiguous is null)
            return '.';

        // Every mark in the table has three digits after it. Decimals of fixed length would leave no whole number bare,
        // and trimmed ones would not end in 0.
        bool looksLikeThousands = withBareNumbers.Overlaps(withAmbiguousNumbers) && keepsTrailingZeros;
        AcceptPointOrRefuse(firstAmbiguous, cells.Separator, looksLikeThousands, notes);
        return '.';
    }

    private static void AcceptPointOrRefuse(
        WrittenCell number,
        char separator,
        bool looksLikeThousands,
        ReadingNotes notes
    )
    {
        var (where, text) = number;
        string option = ReadOptions.Named("decimal");
        bool hasComma = text.Contains(',');

        // Semicolons separate cells where the decimal comma is usual.
        bool commaIsUsual = separator == ';';
        if (!hasComma && (separator == ',' || !looksLikeThousands))
        {
            if (commaIsUsual)
            {
                notes.Warn(
                    $"{text} (line {where.Line}) was read with a decimal point. "
                        + $"If the point marks thousands, set {option} to comma."
                );
            }

            return;
        }

        if (hasComma && looksLikeThousands && !commaIsUsual)
        {
            notes.Note($"The comma in {text} (line {where.Line}) was read as marking thousands.");
            return;
        }

        string mark = hasComma ? "comma" : "point";
        throw new InputException(
            where,
            $"\"{text}\" is ambiguous: its {mark} may be the decimal mark or may separate thousands.",
            $"Set {option} to point or comma."
        );
    }
}
