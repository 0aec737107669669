using System.Diagnostics;
using System.Globalization;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Inflows.Reading;

/// <summary>The days that a written year, month or day covers.</summary>
/// <param name="Step">Which of the three was written.</param>
internal readonly record struct DatePeriod(DateOnly First, DateOnly Last, TimeStep Step);

/// <summary>Readings of a field that flows need. One that fails reports why, and gives null.</summary>
internal static class FlowFields
{
    private static readonly string[] DateFormats = ["yyyy-M-d", "yyyy-M", "yyyy"];

    public static FlowUnit? Unit(this Field field)
    {
        if (field.Text() is not { } text)
            return null;

        var unit = FlowUnit.Parse(text);
        if (unit is null)
            field.Error($"\"{text}\" is not a known unit of flow.", FlowUnit.Advice);
        return unit;
    }

    /// <summary>One text or a list of them, without any that are faulty.</summary>
    public static string[] Texts(this Field field) =>
        [.. field.OneOrMore().Select(item => item.Text()).OfType<string>()];

    /// <summary>A year, a month or a day.</summary>
    public static DatePeriod? Days(this Field field)
    {
        if (field.Text() is not { } text)
            return null;
        if (FirstDayOf(text) is not { } first)
        {
            field.Error(
                $"\"{text}\" is not a date.",
                "Write a year, a month or a day, as 1950, 1950-10 or 1950-10-01."
            );
            return null;
        }

        var endOfYear = new DateOnly(first.Year, 12, 31);
        var endOfMonth = new DateOnly(first.Year, first.Month, DateTime.DaysInMonth(first.Year, first.Month));
        return text.Count('-') switch
        {
            0 => new DatePeriod(first, endOfYear, TimeStep.Year),
            1 => new DatePeriod(first, endOfMonth, TimeStep.Month),
            2 => new DatePeriod(first, first, TimeStep.Day),
            _ => throw new UnreachableException(),
        };
    }

    private static DateOnly? FirstDayOf(string text)
    {
        string padded = text.PadLeft("yyyy".Length, '0');
        var culture = CultureInfo.InvariantCulture;
        return DateOnly.TryParseExact(padded, DateFormats, culture, DateTimeStyles.None, out var day) ? day : null;
    }
}
