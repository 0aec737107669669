using System.Text.RegularExpressions;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>
/// Tells the numbers that stand for a missing value from a column's flows, by the rest of that column.
/// </summary>
internal sealed partial class MissingCodes
{
    // No flow is so large in any unit.
    private const double AbsurdSize = 1e20;

    // A positive run of nines is a code only if it is this many times every other value.
    private const double MinMultipleOfLargest = 5;

    private const int MinNinesIfNegative = 3;
    private const int MinNinesIfPositive = 4;
    private const int MaxNegativesKept = 3;

    // The largest value and the first few negative ones, leaving aside runs of nines.
    private readonly double largest;
    private readonly HashSet<double> negatives = [];

    private readonly int minNinesIfNegative;

    public MissingCodes(double[] values)
    {
        foreach (double value in values)
        {
            if (value < 0 && !IsNines(-value, MinNinesIfNegative) && negatives.Count < MaxNegativesKept)
                negatives.Add(value);
            else if (value > largest && value < AbsurdSize && !IsNines(value, MinNinesIfPositive))
                largest = value;
        }

        // -99 is a code too, but among computed inflows that are often negative it may be a flow.
        bool hasNegativeFlows = negatives.Any(value => !IsNines(-value, minDigits: 2));
        minNinesIfNegative = hasNegativeFlows ? MinNinesIfNegative : 2;
    }

    /// <summary>
    /// The negative value, if there is just one beside the usual codes. It may be a code of another kind.
    /// </summary>
    public double? OnlyNegative => negatives.Count == 1 ? negatives.First() : null;

    /// <summary>The codes that a preamble declares, as in "missing values are indicated by -999.000".</summary>
    public static IEnumerable<string> DeclaredIn(IEnumerable<string> preamble)
    {
        // Most files have no such line, and are spared the regular expression's start-up.
        static bool MayDeclare(string line) =>
            line.Contains("missing", StringComparison.OrdinalIgnoreCase)
            || line.Contains("nodata", StringComparison.OrdinalIgnoreCase);

        var matches = preamble.Where(MayDeclare).Select(line => Declaration().Match(line));
        return matches.Where(match => match.Success).Select(match => match.Groups["code"].Value);
    }

    /// <summary>The highest value, if it is a run of nines with no other above its half. It may be a code.</summary>
    public static double? LoneHighNines(double[] values)
    {
        double highest = values.Max();
        bool isLone =
            IsNines(highest, minDigits: 3) && !Array.Exists(values, value => value > highest / 2 && value < highest);
        return isLone ? highest : null;
    }

    public bool IsCode(double value)
    {
        if (value < 0)
            return IsNines(-value, minNinesIfNegative) || value is <= -AbsurdSize or -8888 or -7777 or short.MinValue;

        bool isFarAboveRest = largest > 0 && value > MinMultipleOfLargest * largest;
        return value >= AbsurdSize || (isFarAboveRest && IsNines(value, MinNinesIfPositive));
    }

    // Such as 999 or 99.99, with at least so many digits before the point.
    private static bool IsNines(double size, int minDigits)
    {
        bool endsIn99 = size >= 99 && size % 100 >= 99;
        if (!endsIn99)
            return false;

        Span<char> digits = stackalloc char[32];
        return size.TryFormat(digits, out int length, "0.######")
            && NumberText.LeadingDigits(digits[..length]) >= minDigits
            && !digits[..length].ContainsAnyExcept('9', '.');
    }

    [GeneratedRegex(
        @"(missing|nodata)[ _a-z]{0,40}[:=,;\s""]+(?<code>-\d+(\.\d+)?|9{3,}(\.\d+)?)(?![\d-])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Declaration();
}
