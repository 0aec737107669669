using System.Text.RegularExpressions;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Recognises a climate model's calendar, by what a file says or by the dates that it has.</summary>
internal static partial class CalendarFinder
{
    // One absent 29 February may be a gap like any other.
    private const int MinLeapDaysSkipped = 2;

    /// <summary>Such as "calendar: 360_day" or "365-day calendar"; null if no line names one.</summary>
    public static RecordCalendar? DeclaredIn(IEnumerable<string> preamble)
    {
        foreach (string line in preamble)
        {
            if (!line.Contains("calendar", StringComparison.OrdinalIgnoreCase))
                continue;

            var match = Declaration().Match(line.ToLowerInvariant());
            if (match.Groups["days"].Success)
                return RecordCalendar.Named($"{match.Groups["days"].Value}_day");
            if (match.Success)
                return match.Groups["leap"].Value == "no" ? RecordCalendar.NoLeap : RecordCalendar.AllLeap;
        }

        return null;
    }

    /// <param name="dates">With day and month in the right order.</param>
    public static RecordCalendar ShownBy(WrittenDate[] dates)
    {
        if (HasMonthsOf30Days(dates))
            return RecordCalendar.Days360;
        return SkipsLeapDays(dates) ? RecordCalendar.NoLeap : RecordCalendar.Standard;
    }

    // A short file's 30 February is more likely a slip.
    private static bool HasMonthsOf30Days(WrittenDate[] dates) =>
        Array.Exists(dates, date => date is { Month: 2, Day: 30 })
        && !Array.Exists(dates, date => date.Day > 30)
        && (dates.Length >= 360 || Array.TrueForAll(dates, date => date.Day == 30));

    private static bool SkipsLeapDays(WrittenDate[] dates)
    {
        HashSet<int> withDayBefore = [];
        HashSet<int> withDayAfter = [];
        foreach (var date in dates)
        {
            if (date is { Month: 2, Day: 29 })
                return false;
            if (date is { Month: 2, Day: 28 } && Gregorian.IsLeap(date.Year))
                withDayBefore.Add(date.Year);
            if (date is { Month: 3, Day: 1 })
                withDayAfter.Add(date.Year);
        }

        return withDayBefore.Count(withDayAfter.Contains) >= MinLeapDaysSkipped;
    }

    [GeneratedRegex(@"\b(?<days>36[056])[ _-]?day|\b(?<leap>no|all)[ _-]?leap")]
    private static partial Regex Declaration();
}
