namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Reads times of day, as seconds since midnight.</summary>
internal static class TimeText
{
    public static int Seconds(int hours, int minutes) => ((hours * 60) + minutes) * 60;

    /// <summary>A time such as 9:30, 09:30:00+01:00 or 9:30 PM; null if it is none.</summary>
    public static int? Parse(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        if (colon is not (1 or 2) || text.Length < colon + 3)
            return null;
        if (!byte.TryParse(text[..colon], out byte hour) || !byte.TryParse(text.Slice(colon + 1, 2), out byte minute))
            return null;

        // What follows may be seconds or a zone, but not another cell.
        var rest = text[(colon + 3)..];
        if (rest.ContainsAny(",;\t|") || rest is [' ', >= '0' and <= '9', ..])
            return null;

        int second = rest is [':', _, _, ..] && byte.TryParse(rest[1..3], out byte written) ? written : 0;
        return Seconds(HourOfDay(hour, rest), minute) + second;
    }

    /// <summary>Takes the time off a date. False if what looks like one cannot be read.</summary>
    /// <param name="seconds">0 if there is none.</param>
    public static bool TryRemove(ref ReadOnlySpan<char> text, out int seconds)
    {
        int colon = text.IndexOf(':');
        int space = text.IndexOf(' ');
        int? time = 0;
        if (colon is 1 or 2 && space > colon)
        {
            // "09:30 30/01/2001".
            time = Parse(text[..space]);
            text = text[space..];
        }
        else if (CompactTime(text) is { } compact)
        {
            time = compact;
            text = text[.."yyyymmdd".Length];
        }
        else if (colon >= 0)
        {
            // "2001-01-30T09:30".
            int hour = colon - NumberText.TrailingDigits(text[..colon]);
            time = Parse(text[hour..]);
            text = text[..hour].TrimEnd(" T,_");
        }

        seconds = time ?? 0;
        return time is not null;
    }

    // Of "20010130 0930".
    private static int? CompactTime(ReadOnlySpan<char> text)
    {
        const int DateLength = 8;
        if (text.Length != "yyyymmdd hhmm".Length || text[DateLength] is not (' ' or 'T'))
            return null;
        if (!ushort.TryParse(text[(DateLength + 1)..], out ushort hhmm) || !int.TryParse(text[..DateLength], out _))
            return null;
        return Seconds(hhmm / 100, hhmm % 100);
    }

    private static int HourOfDay(int hour, ReadOnlySpan<char> suffix)
    {
        if (suffix.EndsWith("PM", StringComparison.OrdinalIgnoreCase))
            return (hour % 12) + 12;
        return suffix.EndsWith("AM", StringComparison.OrdinalIgnoreCase) ? hour % 12 : hour;
    }
}
