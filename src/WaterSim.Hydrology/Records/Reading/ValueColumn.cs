using System.Text.RegularExpressions;
using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Gathers one column's numbers. Words and missing-value codes become NaN.</summary>
internal sealed partial class ValueColumn(int index, int rows, char decimalMark, IReadOnlyList<string> missing)
{
    // A positive run of nines is a code only if it is this many times every other value.
    private const double FarAbove = 5,
        Absurd = 1e20;
    private const int MaxNamed = 4;

    private readonly double[] missingNumbers = [.. missing.Select(code => NumberText.Parse(code, '.'))];
    private readonly List<string> words = [];
    private (Location Where, string Text)? firstGarbled;

    /// <summary>Negative for the one series of a table that runs across.</summary>
    public int Index => index;

    public double[] Values { get; } = new double[rows];

    public int Numbers { get; private set; }

    /// <summary>Cells with digits that are no number.</summary>
    public int Garbled { get; private set; }

    /// <summary>Whether it holds words or whole numbers, as the names of stations are.</summary>
    public bool MayBeKey => 2 * Numbers < rows || Array.TrueForAll(Values, double.IsInteger);

    /// <summary>The codes that a preamble declares, as in "missing values are indicated by -999.000".</summary>
    public static IEnumerable<string> DeclaredCodes(IEnumerable<string> preamble) =>
        preamble
            .Where(line =>
                line.Contains("missing", StringComparison.OrdinalIgnoreCase)
                || line.Contains("nodata", StringComparison.OrdinalIgnoreCase)
            )
            .Select(line => Declaration().Match(line))
            .Where(match => match.Success)
            .Select(match => match.Groups["code"].Value);

    public void Read(Cells cells, int column, int row)
    {
        var cell = cells[column];
        double value = NumberText.Parse(cell, decimalMark);
        if (
            double.IsNaN(value)
            && NumberText.HasDigit(cell)
            && cell is not "#DIV/0!"
            && !missing.Contains(cell.ToString())
        )
        {
            Garbled++;
            firstGarbled ??= (cells.At(column), cells.Text(column));
        }
        else if (
            double.IsNaN(value)
            && !cell.IsEmpty
            && words.Count < MaxNamed
            && cells.Text(column) is var word
            && !words.Contains(word)
        )
        {
            words.Add(word);
        }

        Values[row] = missingNumbers.Length > 0 && missingNumbers.Contains(value) ? double.NaN : value;
        Numbers += double.IsNaN(Values[row]) ? 0 : 1;
    }

    /// <exception cref="InputException">Some cell is a damaged number.</exception>
    public void RefuseGarbled()
    {
        if (firstGarbled is not var (where, text))
            return;
        throw NumberText.IsNumber(text)
            ? new InputException(
                where,
                $"\"{text}\" does not fit the decimal {(decimalMark == '.' ? "point" : "comma")} of the other values.",
                $"Correct it, or set {ReadOptions.Named("decimal")}."
            )
            : new InputException(
                where,
                $"\"{text}\" is not a number.",
                $"Correct it, or list it under {ReadOptions.Named("missing")} if it stands for no value."
            );
    }

    /// <summary>Blanks the usual codes, such as -999 and -9999.9, and warns of values that may be others.</summary>
    public void DropCodes(string name, ReadingNotes remarks)
    {
        double largest = 0;
        HashSet<double> negatives = [];
        foreach (double value in Values)
        {
            if (value < 0 && !IsNines(-value, 3) && negatives.Count < 3)
                negatives.Add(value);
            else if (value > largest && value < Absurd && !IsNines(value, 4))
                largest = value;
        }

        // Among computed inflows that are often negative, -99 may be one.
        bool onlyNines = negatives.All(value => IsNines(-value, 2));
        SortedSet<double> codes = [];
        foreach (ref double value in Values.AsSpan())
        {
            if (
                value < 0
                    ? IsNines(-value, onlyNines ? 2 : 3) || value is <= -Absurd or -8888 or -7777 or -32768
                    : value >= Absurd || (largest > 0 && value > FarAbove * largest && IsNines(value, 4))
            )
            {
                codes.Add(value);
                (value, Numbers) = (double.NaN, Numbers - 1);
            }
        }

        if (codes.Count + words.Count > 0 && Numbers > 0)
            remarks.Note(
                $"Read as missing in \"{name}\": {string.Join(", ", codes.Take(MaxNamed).Select(code => $"{code}").Concat(words))}."
            );

        void Suspect(double value, string oddity)
        {
            if (Values.AsSpan().Count(value) is > 1 and var repeats && repeats < Numbers)
                remarks.Warn(
                    $"\"{name}\" is {value} {repeats} times, and never {oddity}. If that is a code, list it under {ReadOptions.Named("missing")}."
                );
        }

        if (negatives.Count == 1)
            Suspect(negatives.First(), "otherwise negative");
        if (
            Values.Max() is var highest
            && IsNines(highest, 3)
            && !Array.Exists(Values, value => value > highest / 2 && value < highest)
        )
            Suspect(highest, "otherwise near it");
    }

    private static bool IsNines(double size, int fewest) =>
        size >= 99
        && size % 100 >= 99
        && size.ToString("0.######").Split('.') is var parts
        && parts[0].Length >= fewest
        && parts.All(part => part.All(digit => digit == '9'));

    [GeneratedRegex(
        @"(missing|nodata)[ _a-z]{0,40}[:=,;\s""]+(?<code>-\d+(\.\d+)?|9{3,}(\.\d+)?)(?![\d-])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Declaration();
}
