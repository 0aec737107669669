using System.Globalization;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Reading;

/// <summary>Some days in a row.</summary>
internal readonly record struct Period(DateOnly First, int Days)
{
    public DateOnly Last => First.AddDays(Days - 1);

    public static Period Month(DateOnly day) =>
        new(new DateOnly(day.Year, day.Month, 1), DateTime.DaysInMonth(day.Year, day.Month));

    public static Period Year(DateOnly day) =>
        new(new DateOnly(day.Year, 1, 1), DateTime.IsLeapYear(day.Year) ? 366 : 365);
}

/// <summary>A Pywr model's time steps.</summary>
/// <param name="IsCalendar">
/// True for pandas' weeks, months and years, which Pywr dates by their last day; false for a count of days.
/// </param>
internal sealed partial record PywrSteps(TimeStep Step, IReadOnlyList<Period> Periods, bool IsCalendar)
{
    private const int LongestStep = 365,
        LastYear = 9997;

    /// <summary>A step's length, to turn Pywr's rates a day into volumes.</summary>
    public FormulaText Days => Periods[0].Days == 1 ? 1 : FormulaText.Name("days");

    public static PywrSteps Read(PywrItem timestepper)
    {
        DateOnly start = Date("start"),
            end = Date("end");
        if (end < start)
            throw new InputException(
                timestepper.Need("end").Where,
                "The model ends before it starts.",
                "Correct one of the dates."
            );

        string frequency = timestepper.Need("timestep").Text()?.ToUpperInvariant() ?? "";
        var match = Frequency().Match(frequency);
        if (frequency is "M" or "ME")
            return new PywrSteps(TimeStep.Month, Series(Period.Month(start), Period.Month), IsCalendar: true);
        if (frequency is "A" or "Y" or "YE")
            return new PywrSteps(TimeStep.Year, Series(Period.Year(start), Period.Year), IsCalendar: true);
        if (frequency == "W" || match.Groups["weekday"].Success)
        {
            string weekday = frequency == "W" ? "SUN" : match.Groups["weekday"].Value;
            var last = Enumerable
                .Range(0, 7)
                .Select(start.AddDays)
                .First(day => day.ToString("ddd").Equals(weekday, StringComparison.OrdinalIgnoreCase));
            return new PywrSteps(
                TimeStep.Day,
                Series(new Period(last.AddDays(-6), 7), day => new Period(day, 7)),
                IsCalendar: true
            );
        }

        int days =
            frequency == "D" ? 1
            : match.Groups["days"].Success ? int.Parse(match.Groups["days"].Value)
            : 0;
        return days is >= 1 and <= LongestStep
            ? new PywrSteps(
                TimeStep.Day,
                Series(new Period(start, days), day => new Period(day, days)),
                IsCalendar: false
            )
            : throw timestepper.Refusal(
                $"a step of \"{frequency}\" is not a whole number of days, a week, a month or a year",
                "Use one such as 1, 7, \"W\" or \"M\".",
                "timestep"
            );

        DateOnly Date(string key) =>
            DateTime.TryParse(timestepper.Need(key).Text(), CultureInfo.InvariantCulture, out var time)
            && time.TimeOfDay == TimeSpan.Zero
            && time.Year is > 1 and <= LastYear
                ? DateOnly.FromDateTime(time)
                : throw new InputException(
                    timestepper.Need(key).Where,
                    $"\"{key}\" is not a date.",
                    "Write it as 2030-10-01."
                );

        List<Period> Series(Period first, Func<DateOnly, Period> from)
        {
            List<Period> periods = [first];
            while (periods[^1].Last < end)
                periods.Add(from(periods[^1].Last.AddDays(1)));
            return periods;
        }
    }

    /// <summary>The day by which Pywr looks up a step in its profiles.</summary>
    public DateOnly DateOf(int step) => IsCalendar ? Periods[step].Last : Periods[step].First;

    [GeneratedRegex("^((?<days>[0-9]{1,4})D?|W-(?<weekday>MON|TUE|WED|THU|FRI|SAT|SUN))$")]
    private static partial Regex Frequency();
}
