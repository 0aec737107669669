namespace WaterSim.Hydrology.Records.Reading;

/// <summary>A date as written, not yet checked. A month or day of 0 was not given.</summary>
internal readonly record struct WrittenDate(int Year, int Month = 0, int Day = 0)
{
    /// <summary>
    /// Day and month were both numbers before the year, and are kept in that order until the whole column has been
    /// seen.
    /// </summary>
    public bool IsUnordered { get; init; }

    /// <summary>Written with points, which always puts the day first.</summary>
    public bool IsDotted { get; init; }

    public bool HasShortYear { get; init; }

    /// <summary>Seconds since midnight.</summary>
    public int Time { get; init; }

    public WrittenDate Swapped => IsUnordered ? this with { Month = Day, Day = Month } : this;
}

/// <summary>Reads dates by their parts, so that no list of formats is needed.</summary>
internal static class DateText
{
    public const int LastYear = 999_999;

    private const int LongestDate = 48,
        EarliestLikely = 1500,
        LatestLikely = 2999;

    public static WrittenDate? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length is < 6 or > LongestDate || !char.IsLetterOrDigit(text[0]))
            return null;

        int colon = text.IndexOf(':'),
            space = text.IndexOf(' '),
            time = 0;
        if (colon is 1 or 2 && space > colon)
        {
            if ((time = TimeOf(text[..space])) < 0)
                return null;
            text = text[space..];
        }
        else if (
            text is [_, _, _, _, _, _, _, _, ' ' or 'T', _, _, _, _]
            && ushort.TryParse(text[^4..], out ushort clock)
            && int.TryParse(text[..8], out _)
        )
        {
            // "20010130 0930".
            time = ((clock / 100 * 60) + (clock % 100)) * 60;
            text = text[..8];
        }
        else if (colon >= 0)
        {
            int hour = text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
            if ((time = TimeOf(text[hour..])) < 0)
                return null;
            text = text[..hour].TrimEnd(" T,_");
        }

        Span<DigitGroup> numbers = stackalloc DigitGroup[3];
        int count = 0,
            month = 0;
        for (int at = 0, end; at < text.Length; at = end)
        {
            end = EndOfRun(text, at);
            var run = text[at..end];
            if (char.IsAsciiDigit(run[0]))
            {
                if (count == numbers.Length || run.Length > 8)
                    return null;
                numbers[count++] = new DigitGroup(int.Parse(run), run.Length);
            }
            else if (char.IsLetter(run[0]) && month == 0 && Vocabulary.MonthOf(run) is > 0 and var named)
            {
                month = named;
            }
            else if (
                char.IsLetter(run[0])
                    ? !Vocabulary.IsDateFiller(run)
                    : !"-/. ,_'\u00A0\u2010\u2011\u2013".Contains(run[0])
            )
            {
                return null;
            }
        }

        var date =
            month > 0 ? WithMonthName(numbers[..count], month)
            : text.Contains(',') ? null
            : AllNumbers(numbers[..count], text);
        return date is { } found ? found with { Time = time } : null;
    }

    /// <summary>A year, such as 1990, WY1990 or 1990/91. A span gives its first year.</summary>
    /// <param name="isHeaded">Whether the column is known to hold years, so that any whole number will do.</param>
    public static (int Year, bool IsSpan)? Year(ReadOnlySpan<char> text, bool isHeaded)
    {
        if (text.StartsWith("WY", StringComparison.OrdinalIgnoreCase))
            text = text[2..].TrimStart();
        int digits = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var other ? other : text.Length;
        if (digits is 0 or > 6)
            return null;

        int year = int.Parse(text[..digits]);
        var rest = text[digits..];
        bool isSpan =
            digits == 4
            && rest is ['-' or '/' or '\u2013', _, _, ..]
            && int.TryParse(rest[1..], out int next)
            && next == (rest.Length == 3 ? (year + 1) % 100 : year + 1);
        bool isWhole = rest is [] or "*" || (rest[0] is '.' or ',' && !rest[1..].ContainsAnyExcept('0'));
        return (isSpan || isWhole) && (isHeaded || (digits == 4 && year is >= 1000 and <= LatestLikely))
            ? (year, isSpan)
            : null;
    }

    /// <summary>A month written as 1990.25 for April 1990.</summary>
    public static WrittenDate? DecimalYear(ReadOnlySpan<char> text)
    {
        const double Rounding = 0.06;
        double months = 12 * NumberText.Parse(text, '.'),
            whole = Math.Round(months);
        return whole / 12 is >= EarliestLikely and <= LatestLikely && Math.Abs(months - whole) < Rounding
            ? new WrittenDate((int)whole / 12, ((int)whole % 12) + 1)
            : null;
    }

    /// <summary>
    /// Seconds since midnight of a time such as 9:30, 09:30:00+01:00 or 9:30 PM; negative if it is none.
    /// </summary>
    public static int TimeOf(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        if (
            colon is not (1 or 2)
            || text.Length < colon + 3
            || !byte.TryParse(text[..colon], out byte hour)
            || !byte.TryParse(text.Slice(colon + 1, 2), out byte minute)
        )
            return -1;

        var rest = text[(colon + 3)..];
        int second = rest is [':', _, _, ..] && byte.TryParse(rest[1..3], out byte given) ? given : 0;
        bool afternoon = rest.EndsWith("PM", StringComparison.OrdinalIgnoreCase),
            morning = rest.EndsWith("AM", StringComparison.OrdinalIgnoreCase);
        int hours = afternoon || morning ? (hour % 12) + (afternoon ? 12 : 0) : hour;
        return rest.ContainsAny(",;\t|") || (rest is [' ', >= '0' and <= '9', ..])
            ? -1
            : (((hours * 60) + minute) * 60) + second;
    }

    private static int EndOfRun(ReadOnlySpan<char> text, int start)
    {
        int end = start + 1;
        while (
            end < text.Length
            && (
                char.IsAsciiDigit(text[start])
                    ? char.IsAsciiDigit(text[end])
                    : char.IsLetter(text[start]) && char.IsLetter(text[end])
            )
        )
            end++;
        return end;
    }

    private static WrittenDate? WithMonthName(ReadOnlySpan<DigitGroup> numbers, int month) =>
        numbers switch
        {
            [{ Digits: 4 or 2 } year] => new(year.Value, month) { HasShortYear = year.Digits == 2 },
            [{ Digits: 4 } year, { Digits: <= 2, Value: > 0 } day] => new(year.Value, month, day.Value),
            [{ Digits: <= 2, Value: > 0 } day, { Digits: 4 or 2 } year] => new(year.Value, month, day.Value)
            {
                HasShortYear = year.Digits == 2,
            },
            _ => null,
        };

    private static WrittenDate? AllNumbers(ReadOnlySpan<DigitGroup> numbers, ReadOnlySpan<char> text)
    {
        // Forms that a flow could take as well must at least have a likely year.
        bool spaced = text.Contains(' ') && !text.ContainsAny("-/.年년"),
            dotted = text.Contains('.');
        bool IsMonthOf(DigitGroup year, DigitGroup month) =>
            !spaced
            && month.Value is >= 1 and <= 12
            && (!dotted || (month.Digits == 2 && year.Value is >= EarliestLikely and <= LatestLikely));
        return numbers switch
        {
            [{ Digits: 8, Value: var n }]
                when n / 10_000 is >= EarliestLikely and <= LatestLikely
                    && n / 100 % 100 is >= 1 and <= 12
                    && n % 100 > 0 => new(n / 10_000, n / 100 % 100, n % 100),
            [{ Digits: 6, Value: var n }]
                when n / 100 is >= EarliestLikely and <= LatestLikely && n % 100 is >= 1 and <= 12 => new(
                n / 100,
                n % 100
            ),
            [{ Digits: 4 } year, { Digits: <= 2 } month] when IsMonthOf(year, month) => new(year.Value, month.Value),
            [{ Digits: <= 2 } month, { Digits: 4 } year] when IsMonthOf(year, month) => new(year.Value, month.Value),
            [{ Digits: >= 4 and <= 6 } year, { Digits: <= 2, Value: > 0 } month, { Digits: <= 2, Value: > 0 } day] =>
                new(year.Value, month.Value, day.Value),
            [{ Digits: <= 2 } first, { Digits: <= 2, Value: > 0 } second, { Digits: 4 or 2 } year]
                when !spaced && (first.Value > 0 || year.Digits == 2) => new(year.Value, second.Value, first.Value)
            {
                IsUnordered = true,
                IsDotted = dotted,
                HasShortYear = year.Digits == 2,
            },
            _ => null,
        };
    }

    private readonly record struct DigitGroup(int Value, int Digits);
}
