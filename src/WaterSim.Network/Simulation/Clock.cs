using WaterSim.Hydrology.Calendars;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>The length of a replication, and time as terms.</summary>
internal sealed class Clock
{
    /// <summary>The numbers of values that a profile may have.</summary>
    public static readonly int[] ProfileLengths = [Months, Weeks, DaysOfCommonYear, DaysOfLeapYear];

    private const int Months = 12;
    private const int Weeks = 52;
    private const int DaysOfCommonYear = 365;
    private const int DaysOfLeapYear = 366;

    // 29 February in a leap year, and 1 March in any other.
    private const int FirstDayAfter28February = 60;

    public Clock(Timeline timeline, long warmupYears, long steps)
    {
        Timeline = timeline;
        WarmupYears = warmupYears;
        WarmupSteps = timeline.StepsIn(warmupYears);
        Steps = steps;
        ObservedYears = timeline.YearsBefore(TotalSteps - 1) + 1 - warmupYears;
        if (timeline.Calendar.Step == TimeStep.Day)
        {
            Days = timeline.DaysPerStep;
            ShareOfYear = new DateValue((in time) => timeline.YearsBetween(time.Step, time.Step + 1));
        }
        else
        {
            Days = new DateValue((in time) => time.Date.Days);
            ShareOfYear = 1 / timeline.StepsPerYear;
        }
    }

    public Timeline Timeline { get; }

    public long WarmupYears { get; }

    public long WarmupSteps { get; }

    /// <summary>The observed steps of a replication.</summary>
    public long Steps { get; }

    /// <summary>The years that the observed steps touch.</summary>
    public long ObservedYears { get; }

    /// <summary>All the steps of a replication, warm-up included.</summary>
    public long TotalSteps => WarmupSteps + Steps;

    /// <summary>From 1, the first simulated.</summary>
    public Term Year { get; } = new DateValue((in time) => time.Year);

    public Term CalendarYear { get; } = new DateValue((in time) => time.Date.Year);

    public Term Month { get; } = new DateValue((in time) => time.Date.Month);

    public Term Week { get; } = new DateValue((in time) => Season(time.Date, Weeks) + 1);

    public Term DayOfYear { get; } = new DateValue((in time) => time.Date.DayOfYear);

    /// <summary>The step's length in days.</summary>
    public Term Days { get; }

    /// <summary>The step's length in years.</summary>
    public Term ShareOfYear { get; }

    /// <summary>The length of the period being observed, in steps.</summary>
    public Variable PeriodSteps { get; } = new();

    /// <summary>The same in years.</summary>
    public Variable PeriodYears { get; } = new();

    /// <summary>One value for each month, week or day of the year, by the first day of the step.</summary>
    public static Term Profile(IReadOnlyList<Term> values)
    {
        // Constants are looked up in a table, and each formula then takes over in its own season.
        int length = values.Count;
        double[] constants = [.. values.Select(value => value.IsConstant ? value.Value : 0)];
        Term profile = new DateValue((in time) => constants[Season(time.Date, length)]);
        var season = new DateValue((in time) => Season(time.Date, length));
        for (int i = 0; i < length; i++)
        {
            if (!values[i].IsConstant)
                profile = Term.IfEqual(season, i, values[i], profile);
        }

        return profile;
    }

    /// <summary>The mean a year of an amount, over the period being observed.</summary>
    public Term PerYear(Term amount) => amount.IsZero ? amount : State.Total(amount) / PeriodYears;

    /// <summary>The mean a step of an amount, over the period being observed.</summary>
    public Term PerStep(Term amount) => amount.IsZero ? amount : State.Total(amount) / PeriodSteps;

    /// <summary>
    /// 1 in the first step that begins on or after each anniversary of a day, but for the run's first step; otherwise
    /// 0.
    /// </summary>
    public Term Anniversary(int month, int day)
    {
        return new DateValue((in time) => HasJustPassed(time) ? 1 : 0);

        bool HasJustPassed(in RunTime time) =>
            time.Step > 0 && YearOfLastAnniversary(time.Date) != YearOfLastAnniversary(Timeline[time.Step - 1]);

        long YearOfLastAnniversary(StepDate date)
        {
            bool isStillToCome = date.Month < month || (date.Month == month && date.Day < day);
            return isStillToCome ? date.Year - 1 : date.Year;
        }
    }

    /// <summary>A date's place in a profile, from 0.</summary>
    private static int Season(in StepDate date, int profileLength)
    {
        int day = date.DayOfYear - 1;
        bool isAfter28February = date.DayOfYear >= FirstDayAfter28February;
        return profileLength switch
        {
            Months => date.Month - 1,
            Weeks => Math.Min(day / 7, Weeks - 1),

            // A leap year repeats 28 February, or a common year skips the 29th.
            DaysOfCommonYear => isAfter28February && Gregorian.IsLeap(date.Year) ? day - 1 : day,
            DaysOfLeapYear => isAfter28February && !Gregorian.IsLeap(date.Year) ? day + 1 : day,
            _ => throw new ArgumentOutOfRangeException(nameof(profileLength)),
        };
    }
}
