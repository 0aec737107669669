using System.Globalization;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Inflows.Reading;

/// <summary>Readings of a field that flows need.</summary>
internal static class FlowFields
{
    public static FlowUnit? Unit(this Field field)
    {
        string? text = field.Text();
        var unit = text is null ? null : FlowUnit.Parse(text);
        if (text is not null && unit is null)
            field.Error($"\"{text}\" is not a known unit of flow.", FlowUnit.Advice);
        return unit;
    }

    /// <summary>The first and last day of a year, a month or a day.</summary>
    public static (DateOnly First, DateOnly Last, TimeStep Step)? Days(this Field field)
    {
        if (field.Text() is not { } text)
            return null;
        if (
            !DateOnly.TryParseExact(
                text.PadLeft(4, '0'),
                ["yyyy-M-d", "yyyy-M", "yyyy"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var first
            )
        )
        {
            field.Error(
                $"\"{text}\" is not a date.",
                "Write a year, a month or a day, as 1950, 1950-10 or 1950-10-01."
            );
            return null;
        }

        return text.Count('-') switch
        {
            0 => (first, new DateOnly(first.Year, 12, 31), TimeStep.Year),
            1 => (
                first,
                new DateOnly(first.Year, first.Month, StepCalendar.DaysIn(first.Year, first.Month)),
                TimeStep.Month
            ),
            _ => (first, first, TimeStep.Day),
        };
    }
}
