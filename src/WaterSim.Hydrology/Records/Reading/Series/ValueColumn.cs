using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Gathers one column's numbers. Words and missing-value codes become NaN.</summary>
/// <param name="index">Its place in the table, or <see cref="WholeWideTable"/>.</param>
/// <param name="missing">Words and numbers that are known to stand for no value.</param>
internal sealed class ValueColumn(int index, int rows, char decimalMark, IReadOnlyList<string> missing)
{
    /// <summary>The index of the one series that all the columns of a wide table make. It has no heading.</summary>
    public const int WholeWideTable = -1;

    private const int MaxNamed = 4;

    private readonly double[] missingNumbers = [.. missing.Select(code => NumberText.Parse(code, '.'))];
    private readonly List<string> wordsSeen = [];
    private WrittenCell? firstDamaged;

    public int Index => index;

    public bool IsWholeWideTable => index == WholeWideTable;

    /// <summary>A column of words never needs them, so they are made when they are first asked for.</summary>
    public double[] Values => field ??= [.. Enumerable.Repeat(double.NaN, rows)];

    /// <summary>How many of the values are not missing.</summary>
    public int Numbers { get; private set; }

    /// <summary>How many cells have digits but are no number.</summary>
    public int DamagedNumbers { get; private set; }

    /// <summary>Whether it holds words or whole numbers, as the names of stations are.</summary>
    public bool MayBeKey => 2 * Numbers < rows || Array.TrueForAll(Values, double.IsInteger);

    /// <summary>Reads a cell of the line that has just been split, as the value at <paramref name="row"/>.</summary>
    public void Read(Cells cells, int column, int row)
    {
        double value = NumberText.Parse(cells[column], decimalMark);
        if (double.IsNaN(value))
        {
            RememberText(cells, column);
        }
        else if (!missingNumbers.AsSpan().Contains(value))
        {
            Numbers++;
            Values[row] = value;
        }
    }

    /// <exception cref="InputException">Some cell is a damaged number.</exception>
    public void RefuseDamagedNumber()
    {
        if (firstDamaged is null)
            return;

        var (where, text) = firstDamaged;
        if (NumberText.IsNumber(text))
        {
            throw new InputException(
                where,
                $"\"{text}\" does not fit the decimal {(decimalMark == '.' ? "point" : "comma")} of the other values.",
                $"Correct it, or set {ReadOptions.Named("decimal")}."
            );
        }

        throw new InputException(
            where,
            $"\"{text}\" is not a number.",
            $"Correct it, or list it under {ReadOptions.Named("missing")} if it stands for no value."
        );
    }

    /// <summary>Blanks the usual codes, such as -999 and -9999.9, and warns of values that may be others.</summary>
    /// <param name="name">The column's, for messages.</param>
    public void BlankMissingCodes(string name, ReadingNotes notes)
    {
        var codes = new MissingCodes(Values);
        SortedSet<double> found = [];
        foreach (ref double value in Values.AsSpan())
        {
            if (!codes.IsCode(value))
                continue;

            found.Add(value);
            value = double.NaN;
            Numbers--;
        }

        if (found.Count + wordsSeen.Count > 0 && Numbers > 0)
        {
            var named = found.Take(MaxNamed).Select(code => $"{code}").Concat(wordsSeen);
            notes.Note($"Read as missing in \"{name}\": {string.Join(", ", named)}.");
        }

        if (codes.OnlyNegative is { } negative)
            WarnIfRepeated(negative, "otherwise negative", name, notes);
        if (MissingCodes.LoneHighNines(Values) is { } nines)
            WarnIfRepeated(nines, "otherwise near it", name, notes);
    }

    // Keeps what messages will say of a cell that is no number.
    private void RememberText(Cells cells, int column)
    {
        var cell = cells[column];
        if (NumberText.HasDigit(cell) && cell is not "#DIV/0!" && !IsAmong(cell, missing))
        {
            DamagedNumbers++;
            firstDamaged ??= new WrittenCell(cells.At(column), cells.Text(column));
        }
        else if (!cell.IsEmpty && wordsSeen.Count < MaxNamed && !IsAmong(cell, wordsSeen))
        {
            wordsSeen.Add(cell.ToString());
        }
    }

    private static bool IsAmong(ReadOnlySpan<char> cell, IReadOnlyList<string> texts)
    {
        for (int i = 0; i < texts.Count; i++)
        {
            if (cell.SequenceEqual(texts[i]))
                return true;
        }

        return false;
    }

    private void WarnIfRepeated(double value, string never, string name, ReadingNotes notes)
    {
        int repeats = Values.AsSpan().Count(value);
        if (repeats < 2 || repeats >= Numbers)
            return;
        notes.Warn(
            $"\"{name}\" is {value} {repeats} times, and never {never}. "
                + $"If that is a code, list it under {ReadOptions.Named("missing")}."
        );
    }
}
