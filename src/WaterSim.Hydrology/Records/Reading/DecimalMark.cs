using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Settles whether a table's decimal mark is the point or the comma. Only a number such as 1,234 can be read both ways.
/// </summary>
internal static class DecimalMark
{
    /// <exception cref="InputException">Both readings are plausible.</exception>
    public static char Of(Cells cells, List<int> lines, int[] columns, ReadingNotes remarks)
    {
        (Location Where, string Text)? doubtful = null;
        HashSet<int> bare = [],
            marked = [];
        bool keepsZeros = false;
        foreach (int line in lines)
        {
            cells.Split(line);
            foreach (int column in columns)
            {
                var cell = cells[column];
                if (!cell.ContainsAny('.', ','))
                {
                    if (cell is [>= '1' and <= '9', ..])
                        bare.Add(column);
                    continue;
                }

                bool byPoint = !double.IsNaN(NumberText.Parse(cell, '.')),
                    byComma = !double.IsNaN(NumberText.Parse(cell, ','));
                if (byPoint != byComma)
                    return byPoint ? '.' : ',';
                if (byPoint)
                {
                    doubtful ??= (cells.At(column), cell.ToString());
                    marked.Add(column);
                    keepsZeros |= cell[^1] == '0';
                }
            }
        }

        return doubtful is var (where, text)
            ? Decide(where, text, cells.Separator, bare.Overlaps(marked), keepsZeros, remarks)
            : '.';
    }

    // Every mark in the table has three digits after it. Decimals of fixed length would leave no whole number bare, and
    // trimmed ones would not end in 0.
    private static char Decide(
        Location where,
        string text,
        char separator,
        bool hasBareNumbers,
        bool keepsZeros,
        ReadingNotes remarks
    )
    {
        string option = ReadOptions.Named("decimal");
        bool isComma = text.Contains(','),
            likeThousands = hasBareNumbers && keepsZeros;
        if (!isComma && (separator == ',' || !likeThousands))
        {
            if (separator == ';')
                remarks.Warn(
                    $"{text} (line {where.Line}) was read with a decimal point. If the point marks thousands, set {option} to comma."
                );
            return '.';
        }

        if (isComma && likeThousands && separator != ';')
        {
            remarks.Note($"The comma in {text} (line {where.Line}) was read as marking thousands.");
            return '.';
        }

        throw new InputException(
            where,
            $"\"{text}\" is ambiguous: its {(isComma ? "comma" : "point")} may be the decimal mark or may separate thousands.",
            $"Set {option} to point or comma."
        );
    }
}
