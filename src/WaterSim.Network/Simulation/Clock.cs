using WaterSim.Hydrology.Calendars;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>Where a run is in time.</summary>
/// <param name="Step">From 0.</param>
/// <param name="Year">From 1, the first simulated.</param>
internal readonly record struct RunTime(long Step, long Year, StepDate Date);

/// <summary>A number that depends on the date alone, and so is the same in every lane.</summary>
internal sealed class DateValue(DateValue.Reading read) : Variable
{
    internal delegate double Reading(in RunTime moment);

    public Reading Read => read;
}

/// <summary>The length of a replication, and time as terms.</summary>
internal sealed class Clock
{
    /// <summary>The lengths that a profile may have: months, weeks, and days without and with 29 February.</summary>
    public static readonly int[] ProfileLengths = [12, 52, 365, 366];

    private const int LeapDay = 60;

    public Clock(Timeline timeline, long warmupYears, long steps)
    {
        (Timeline, WarmupYears, Steps) = (timeline, warmupYears, steps);
        WarmupSteps = timeline.StepsIn(warmupYears);
        ObservedYears = timeline.YearsBefore(WarmupSteps + steps - 1) + 1 - warmupYears;
        bool isDaily = timeline.Calendar.Step == TimeStep.Day;
        Days = isDaily ? timeline.DaysPerStep : new DateValue((in moment) => moment.Date.Days);
        ShareOfYear = isDaily
            ? new DateValue((in moment) => timeline.YearsBetween(moment.Step, moment.Step + 1))
            : 1 / timeline.StepsPerYear;
    }

    public Timeline Timeline { get; }

    public long WarmupYears { get; }

    public long WarmupSteps { get; }

    /// <summary>The observed steps of a replication.</summary>
    public long Steps { get; }

    /// <summary>The years that those touch.</summary>
    public long ObservedYears { get; }

    public Term Year { get; } = new DateValue((in moment) => moment.Year);

    public Term CalendarYear { get; } = new DateValue((in moment) => moment.Date.Year);

    public Term Month { get; } = new DateValue((in moment) => moment.Date.Month);

    public Term Week { get; } = new DateValue((in moment) => Season(moment.Date, 52) + 1);

    public Term DayOfYear { get; } = new DateValue((in moment) => moment.Date.DayOfYear);

    /// <summary>The step's length.</summary>
    public Term Days { get; }

    public Term ShareOfYear { get; }

    /// <summary>The length of the period being observed.</summary>
    public Variable PeriodSteps { get; } = new();

    public Variable PeriodYears { get; } = new();

    /// <summary>One value for each month, week or day of the year, by the first day of the step.</summary>
    public static Term Profile(IReadOnlyList<Term> values)
    {
        int length = values.Count;
        double[] table = [.. values.Select(value => value.IsConstant ? value.Value : 0)];
        Term result = new DateValue((in moment) => table[Season(moment.Date, length)]),
            season = new DateValue((in moment) => Season(moment.Date, length));
        foreach (var (i, value) in values.Index().Where(entry => !entry.Item.IsConstant))
            result = Term.IfEqual(season, i, value, result);
        return result;
    }

    /// <summary>The mean a year of an amount, over the period being observed.</summary>
    public Term PerYear(Term amount) => amount.IsZero ? amount : State.Total(amount) / PeriodYears;

    public Term PerStep(Term amount) => amount.IsZero ? amount : State.Total(amount) / PeriodSteps;

    /// <summary>
    /// 1 in the first step that begins on or after each anniversary of a day, but for the run's first step; otherwise
    /// 0.
    /// </summary>
    public Term Anniversary(int month, int day)
    {
        return new DateValue(
            (in moment) => moment.Step > 0 && Count(moment.Date) != Count(Timeline[moment.Step - 1]) ? 1 : 0
        );

        long Count(StepDate date) =>
            date.Year - (date.Month < month || (date.Month == month && date.Day < day) ? 1 : 0);
    }

    private static int Season(in StepDate date, int length) =>
        length switch
        {
            12 => date.Month - 1,
            52 => Math.Min((date.DayOfYear - 1) / 7, 51),
            365 => date.DayOfYear - (date.DayOfYear >= LeapDay && StepCalendar.IsLeap(date.Year) ? 2 : 1),
            _ => date.DayOfYear - (date.DayOfYear >= LeapDay && !StepCalendar.IsLeap(date.Year) ? 0 : 1),
        };
}
