namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>A year as written. A span, such as 1990/91, gives its first year.</summary>
internal readonly record struct WrittenYear(int Year, bool IsSpan);

/// <summary>Reads years that stand alone in a cell.</summary>
internal static class YearText
{
    private const int MaxDigits = 6;
    private const int MinUnheadedYear = 1000;
    private const int MinLikelyYear = 1500;
    private const int MaxLikelyYear = 2999;

    /// <summary>For a number that might as well be a flow.</summary>
    public static bool IsLikely(double year) => year is >= MinLikelyYear and <= MaxLikelyYear;

    /// <summary>A year, such as 1990, WY1990 or 1990/91; null if it is none.</summary>
    /// <param name="isHeaded">Whether the column is known to hold years, so that any whole number will do.</param>
    public static WrittenYear? Parse(ReadOnlySpan<char> text, bool isHeaded)
    {
        if (text.StartsWith("WY", StringComparison.OrdinalIgnoreCase))
            text = text[2..].TrimStart();
        int digits = NumberText.LeadingDigits(text);
        if (digits is 0 or > MaxDigits)
            return null;

        int year = int.Parse(text[..digits]);
        bool looksLikeYear = digits == 4 && year is >= MinUnheadedYear and <= MaxLikelyYear;
        if (!isHeaded && !looksLikeYear)
            return null;

        var rest = text[digits..];
        bool isSpan = digits == 4 && EndsSpan(rest, year);
        return isSpan || LeavesNumberWhole(rest) ? new WrittenYear(year, isSpan) : null;
    }

    /// <summary>A month written as 1990.25 for April 1990; null if it is none.</summary>
    public static WrittenDate? ParseDecimal(ReadOnlySpan<char> text)
    {
        const double ToleranceInMonths = 0.06;
        double months = 12 * NumberText.Parse(text, '.');
        double whole = Math.Round(months);
        if (!IsLikely(whole / 12) || Math.Abs(months - whole) >= ToleranceInMonths)
            return null;
        return new WrittenDate(year: (int)whole / 12, month: ((int)whole % 12) + 1);
    }

    // "/91" or "-1991" after 1990.
    private static bool EndsSpan(ReadOnlySpan<char> rest, int year)
    {
        if (rest.Length < 3 || rest[0] is not ('-' or '/' or '\u2013'))
            return false;

        var written = rest[1..];
        int expected = written.Length == 2 ? (year + 1) % 100 : year + 1;
        return int.TryParse(written, out int next) && next == expected;
    }

    // Nothing, a footnote's star, or decimals that are all 0.
    private static bool LeavesNumberWhole(ReadOnlySpan<char> rest) =>
        rest is "" or "*" || (rest[0] is '.' or ',' && !rest[1..].ContainsAnyExcept('0'));
}
