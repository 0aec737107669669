using System.Globalization;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberText
{
    private const int MaxLength = 64;
    private const NumberStyles PlainStyle =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // "<0.01" is read as its limit, and "e12" is an estimate.
    private const string LeadingFlags = "<>~ 'e";

    // Agencies mark a value as estimated, provisional or under ice with one of these after it.
    private const string TrailingFlags = " eEAPBR*#?";

    // Spaces and apostrophes of several kinds.
    private const string OtherThousandsMarks = " '\u2019\u00A0\u202F\u2009";

    private const char MinusSign = '\u2212';
    private const char EnDash = '\u2013';

    /// <summary>NaN if the text is no finite number with that decimal mark.</summary>
    public static double Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        if (decimalMark == '.' && double.TryParse(text, PlainStyle, NumberFormatInfo.InvariantInfo, out double value))
            return FiniteOrNaN(value);
        return ParseFormatted(text.TrimStart(LeadingFlags).TrimEnd(TrailingFlags), decimalMark);
    }

    /// <summary>For where the decimal mark is not known yet. The point is tried first.</summary>
    public static double ParseWithEitherMark(ReadOnlySpan<char> text)
    {
        double value = Parse(text, '.');
        return double.IsNaN(value) ? Parse(text, ',') : value;
    }

    public static bool IsNumber(ReadOnlySpan<char> text) => !double.IsNaN(ParseWithEitherMark(text));

    public static bool HasDigit(ReadOnlySpan<char> text) => text.ContainsAnyInRange('0', '9');

    public static bool StartsWithDigit(ReadOnlySpan<char> text) => !text.IsEmpty && char.IsAsciiDigit(text[0]);

    public static int LeadingDigits(ReadOnlySpan<char> text)
    {
        int firstOther = text.IndexOfAnyExceptInRange('0', '9');
        return firstOther < 0 ? text.Length : firstOther;
    }

    public static int TrailingDigits(ReadOnlySpan<char> text) =>
        text.Length - 1 - text.LastIndexOfAnyExceptInRange('0', '9');

    private static double FiniteOrNaN(double value) => double.IsFinite(value) ? value : double.NaN;

    // Copies the number without its thousands marks, and with a plain point and minus.
    private static double ParseFormatted(ReadOnlySpan<char> text, char decimalMark)
    {
        if (text.Length is 0 or > MaxLength)
            return double.NaN;

        Span<char> plain = stackalloc char[MaxLength];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char character = text[i];
            if (character == decimalMark)
                plain[length++] = '.';
            else if (character is MinusSign or EnDash)
                plain[length++] = '-';
            else if (!MayMarkThousands(character))
                plain[length++] = character;
            else if (!MarksThousands(text, i) || text[..i].Contains(decimalMark))
                return double.NaN;
        }

        bool isNumber = double.TryParse(plain[..length], PlainStyle, NumberFormatInfo.InvariantInfo, out double value);
        return isNumber ? FiniteOrNaN(value) : double.NaN;
    }

    private static bool MayMarkThousands(char character) =>
        character is '.' or ',' || OtherThousandsMarks.Contains(character);

    // A thousands mark has three digits after it, and one to three before it that do not begin the number with 0.
    private static bool MarksThousands(ReadOnlySpan<char> text, int at) =>
        LeadingDigits(text[(at + 1)..]) == 3
        && TrailingDigits(text[..at]) is >= 1 and <= 3
        && text[text.IndexOfAnyInRange('0', '9')] != '0'
        && !text.ContainsAny('e', 'E');
}
