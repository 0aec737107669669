using System.Globalization;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // Agencies mark a value as estimated, provisional or under ice with one of these after it.
    private const string Flags = " eEAPBR*#?";
    private const string Spaces = " '\u2019\u00A0\u202F\u2009";

    /// <summary>NaN if the text is no finite number with that decimal mark.</summary>
    public static double Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        if (decimalMark == '.' && double.TryParse(text, Plain, NumberFormatInfo.InvariantInfo, out double value))
            return double.IsFinite(value) ? value : double.NaN;

        // "<0.01" is read as its limit, and "e12" is an estimate.
        text = text.TrimStart("<>~ 'e").TrimEnd(Flags);
        if (text.Length is 0 or > Longest)
            return double.NaN;

        Span<char> plain = stackalloc char[Longest];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c != decimalMark && (c is '.' or ',' || Spaces.Contains(c)))
            {
                if (!IsGroupMark(text, i) || text[..i].Contains(decimalMark))
                    return double.NaN;
                continue;
            }

            plain[length++] =
                c == decimalMark ? '.'
                : c is '\u2212' or '\u2013' ? '-'
                : c;
        }

        return
            double.TryParse(plain[..length], Plain, NumberFormatInfo.InvariantInfo, out value) && double.IsFinite(value)
            ? value
            : double.NaN;
    }

    public static bool IsNumber(ReadOnlySpan<char> text) =>
        !double.IsNaN(Parse(text, '.')) || !double.IsNaN(Parse(text, ','));

    public static bool HasDigit(ReadOnlySpan<char> text) => text.ContainsAnyInRange('0', '9');

    // A thousands mark has three digits after it, and one to three before it that do not begin the number with 0.
    private static bool IsGroupMark(ReadOnlySpan<char> text, int at)
    {
        int before = at - 1 - text[..at].LastIndexOfAnyExceptInRange('0', '9');
        int after = text[(at + 1)..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var other
            ? other
            : text.Length - at - 1;
        return after == 3
            && before is >= 1 and <= 3
            && text[text.IndexOfAnyInRange('0', '9')] != '0'
            && !text.ContainsAny('e', 'E');
    }
}
