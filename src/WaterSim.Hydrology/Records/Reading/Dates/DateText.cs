namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Reads dates by their parts, so that no list of formats is needed.</summary>
internal static class DateText
{
    private const int MinLength = 6;
    private const int MaxLength = 48;
    private const int MaxDigitsInGroup = 8;

    // The last four are a space that does not break, two hyphens and a dash.
    private const string Punctuation = "-/. ,_'\u00A0\u2010\u2011\u2013";

    /// <summary>A month or a day, perhaps with a time; null if the text is none.</summary>
    public static WrittenDate? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length is < MinLength or > MaxLength || !char.IsLetterOrDigit(text[0]))
            return null;
        if (!TimeText.TryRemove(ref text, out int time))
            return null;
        return ParseWithoutTime(text) is { } date ? date with { Time = time } : null;
    }

    private static WrittenDate? ParseWithoutTime(ReadOnlySpan<char> text)
    {
        Span<DigitGroup> numbers = stackalloc DigitGroup[3];
        int count = 0;
        int namedMonth = 0;
        var rest = text;
        while (!rest.IsEmpty)
        {
            var token = rest[..TokenLength(rest)];
            rest = rest[token.Length..];
            if (char.IsAsciiDigit(token[0]))
            {
                if (count == numbers.Length || token.Length > MaxDigitsInGroup)
                    return null;
                numbers[count++] = new DigitGroup(int.Parse(token), token.Length);
            }
            else if (char.IsLetter(token[0]))
            {
                int month = namedMonth == 0 ? TimeVocabulary.MonthOf(token) : 0;
                if (month > 0)
                    namedMonth = month;
                else if (!TimeVocabulary.IsDateFiller(token))
                    return null;
            }
            else if (!Punctuation.Contains(token[0]))
            {
                return null;
            }
        }

        return namedMonth > 0 ? WithNamedMonth(numbers[..count], namedMonth) : OfNumbers(numbers[..count], text);
    }

    // A token is a run of digits, a run of letters, or one other character.
    private static int TokenLength(ReadOnlySpan<char> text)
    {
        int length = 1;
        if (char.IsAsciiDigit(text[0]))
        {
            while (length < text.Length && char.IsAsciiDigit(text[length]))
                length++;
        }
        else if (char.IsLetter(text[0]))
        {
            while (length < text.Length && char.IsLetter(text[length]))
                length++;
        }

        return length;
    }

    private static WrittenDate? WithNamedMonth(ReadOnlySpan<DigitGroup> numbers, int month)
    {
        // "Nov 1990".
        if (numbers.Length == 1 && numbers[0].MayBeYear)
            return new WrittenDate(numbers[0].Value, month) { HasShortYear = numbers[0].IsShortYear };
        if (numbers.Length != 2)
            return null;

        var first = numbers[0];
        var second = numbers[1];

        // "1990 Nov 30".
        if (first.Digits == 4 && second.MayBeDayOrMonth)
            return new WrittenDate(first.Value, month, second.Value);

        // "30-Nov-90" or "November 30, 1990".
        if (first.MayBeDayOrMonth && second.MayBeYear)
            return new WrittenDate(second.Value, month, first.Value) { HasShortYear = second.IsShortYear };
        return null;
    }

    private static WrittenDate? OfNumbers(ReadOnlySpan<DigitGroup> numbers, ReadOnlySpan<char> text)
    {
        if (text.Contains(','))
            return null;

        // Numbers with only spaces between them are more often cells of their own.
        bool isSpaced = text.Contains(' ') && !text.ContainsAny("-/.年년");
        bool isDotted = text.Contains('.');
        return numbers.Length switch
        {
            1 => Compact(numbers[0]),
            2 when !isSpaced => YearAndMonth(numbers[0], numbers[1], isDotted)
                ?? YearAndMonth(numbers[1], numbers[0], isDotted),
            3 when numbers[0].Digits > 2 => YearFirst(numbers[0], numbers[1], numbers[2]),
            3 when !isSpaced => YearLast(numbers[0], numbers[1], numbers[2], isDotted),
            _ => null,
        };
    }

    // "19901130" or "199011". A flow could look the same, so the year must be likely.
    private static WrittenDate? Compact(DigitGroup number)
    {
        if (number.Digits is not (6 or 8))
            return null;

        bool hasDay = number.Digits == 8;
        int day = hasDay ? number.Value % 100 : 0;
        var (year, month) = Math.DivRem(hasDay ? number.Value / 100 : number.Value, 100);
        bool isDate = YearText.IsLikely(year) && month is >= 1 and <= 12 && (day > 0 || !hasDay);
        return isDate ? new WrittenDate(year, month, day) : null;
    }

    // "1990-11" or "11/1990". With a point it could be a flow, and so must look more like a date.
    private static WrittenDate? YearAndMonth(DigitGroup year, DigitGroup month, bool isDotted)
    {
        if (year.Digits != 4 || !month.MayBeDayOrMonth || month.Value > 12)
            return null;
        if (isDotted && (month.Digits != 2 || !YearText.IsLikely(year.Value)))
            return null;
        return new WrittenDate(year.Value, month.Value);
    }

    // "1990-11-30".
    private static WrittenDate? YearFirst(DigitGroup year, DigitGroup month, DigitGroup day)
    {
        bool isDate = year.Digits is >= 4 and <= 6 && month.MayBeDayOrMonth && day.MayBeDayOrMonth;
        return isDate ? new WrittenDate(year.Value, month.Value, day.Value) : null;
    }

    // "30/11/1990" or "11/30/90". In "00/11/30" the first may yet turn out to be the year.
    private static WrittenDate? YearLast(DigitGroup first, DigitGroup second, DigitGroup year, bool isDotted)
    {
        bool isDate = year.MayBeYear && second.MayBeDayOrMonth && (first.MayBeDayOrMonth || year.IsShortYear);
        if (!isDate)
            return null;
        return new WrittenDate(year.Value, month: second.Value, day: first.Value)
        {
            IsUnordered = true,
            IsDotted = isDotted,
            HasShortYear = year.IsShortYear,
        };
    }

    private readonly record struct DigitGroup(int Value, int Digits)
    {
        public bool IsShortYear => Digits == 2;

        public bool MayBeYear => Digits is 2 or 4;

        public bool MayBeDayOrMonth => Digits <= 2 && Value > 0;
    }
}
