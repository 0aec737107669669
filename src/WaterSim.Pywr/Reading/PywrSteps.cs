using System.Globalization;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Reading;

/// <summary>A Pywr model's time steps.</summary>
/// <param name="IsDatedByLastDay">True for pandas' weeks, months and years; false for a count of days.</param>
internal sealed partial record PywrSteps(TimeStep Step, IReadOnlyList<Period> Periods, bool IsDatedByLastDay)
{
    private const int MaxDaysPerStep = 365;
    private const int MaxYear = 9997;

    /// <summary>A step's length, to turn Pywr's rates a day into volumes.</summary>
    public FormulaText Days => Periods[0].Days == 1 ? 1 : FormulaText.Name("days");

    public static PywrSteps Read(PywrItem timestepper)
    {
        var start = ReadDate(timestepper.Need("start"));
        var end = ReadDate(timestepper.Need("end"));
        if (end < start)
        {
            var where = timestepper.Need("end").Where;
            throw new InputException(where, "The model ends before it starts.", "Correct one of the dates.");
        }

        string frequency = timestepper.Need("timestep").Text()?.ToUpperInvariant() ?? "";
        if (frequency is "M" or "ME")
            return new PywrSteps(TimeStep.Month, Cover(start, end, Period.MonthOf), IsDatedByLastDay: true);
        if (frequency is "A" or "Y" or "YE")
            return new PywrSteps(TimeStep.Year, Cover(start, end, Period.YearOf), IsDatedByLastDay: true);

        if (LastDayOfWeekIn(frequency) is { } weekday)
        {
            var weeks = Cover(start, end, day => Period.WeekEnding(Next(weekday, from: day)));
            return new PywrSteps(TimeStep.Day, weeks, IsDatedByLastDay: true);
        }

        if (DaysIn(frequency) is not { } days)
        {
            throw timestepper.Refusal(
                $"a step of \"{frequency}\" is not a whole number of days, a week, a month or a year",
                "Use one such as 1, 7, \"W\" or \"M\".",
                "timestep"
            );
        }

        return new PywrSteps(TimeStep.Day, Cover(start, end, day => new Period(day, days)), IsDatedByLastDay: false);
    }

    /// <summary>The day by which Pywr looks up a step in its profiles.</summary>
    public DateOnly DateOf(int step) => IsDatedByLastDay ? Periods[step].Last : Periods[step].First;

    private static DateOnly ReadDate(Field field)
    {
        bool isTime = DateTime.TryParse(field.Text(), CultureInfo.InvariantCulture, out var time);
        if (isTime && time.TimeOfDay == TimeSpan.Zero && time.Year is > 1 and <= MaxYear)
            return DateOnly.FromDateTime(time);
        throw new InputException(field.Where, $"\"{field.Name}\" is not a date.", "Write it as 2030-10-01.");
    }

    /// <summary>Periods one after another, from the one that holds the start to the one that holds the end.</summary>
    private static List<Period> Cover(DateOnly start, DateOnly end, Func<DateOnly, Period> periodOf)
    {
        List<Period> periods = [periodOf(start)];
        while (periods[^1].Last < end)
            periods.Add(periodOf(periods[^1].DayAfter));
        return periods;
    }

    private static DayOfWeek? LastDayOfWeekIn(string frequency)
    {
        if (frequency == "W")
            return DayOfWeek.Sunday;

        var match = WeeklyFrequency().Match(frequency);
        if (!match.Success)
            return null;
        string abbreviation = match.Groups["weekday"].Value;
        return Enum.GetValues<DayOfWeek>()
            .First(day => $"{day}".StartsWith(abbreviation, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The first such day of the week, on or after a date.</summary>
    private static DateOnly Next(DayOfWeek weekday, DateOnly from) =>
        from.AddDays((weekday - from.DayOfWeek + Period.DaysInWeek) % Period.DaysInWeek);

    private static int? DaysIn(string frequency)
    {
        if (frequency == "D")
            return 1;

        var match = DailyFrequency().Match(frequency);
        if (!match.Success)
            return null;
        int days = int.Parse(match.Groups["days"].Value);
        return days is >= 1 and <= MaxDaysPerStep ? days : null;
    }

    [GeneratedRegex("^(?<days>[0-9]{1,4})D?$")]
    private static partial Regex DailyFrequency();

    [GeneratedRegex("^W-(?<weekday>MON|TUE|WED|THU|FRI|SAT|SUN)$")]
    private static partial Regex WeeklyFrequency();
}
