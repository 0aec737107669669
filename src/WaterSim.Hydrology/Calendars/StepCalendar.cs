using System.Diagnostics;

namespace WaterSim.Hydrology.Calendars;

/// <summary>
/// The Gregorian dates of a run's steps, for any number of years. A year has 52 weeks, counted from 1 January,
/// of which the last has 8 or 9 days.
/// </summary>
internal sealed class StepCalendar
{
    private const int WeeksPerYear = 52;

    private readonly int seasonsPerYear;

    // The ordinal of step 0. A step's ordinal counts the steps since the start of year 1.
    private readonly long origin;

    /// <param name="start">Any day of the first step. An annual step begins on the first of this month.</param>
    public StepCalendar(TimeStep step, DateOnly start)
    {
        Step = step;
        Start = step switch
        {
            TimeStep.Year or TimeStep.Month => new DateOnly(start.Year, start.Month, 1),
            TimeStep.Week => new DateOnly(start.Year, 1, 1).AddDays(7 * WeekOfYear(start.DayOfYear)),
            TimeStep.Day => start,
            _ => throw new UnreachableException(),
        };
        seasonsPerYear = step.Seasons();
        origin = OrdinalOf(Start.DayNumber);
    }

    /// <summary>Where runs begin that have no record to date them.</summary>
    public static DateOnly DefaultStart => new(2001, 1, 1);

    public TimeStep Step { get; }

    /// <summary>The first day of step 0.</summary>
    public DateOnly Start { get; }

    /// <summary>After this many steps the dates repeat, but for the year.</summary>
    public int CycleSteps => Step == TimeStep.Day ? Gregorian.CycleDays : Gregorian.CycleYears * seasonsPerYear;

    /// <summary>The date of a step, counted from 0. It takes a few nanoseconds.</summary>
    public StepDate this[long step]
    {
        get
        {
            long ordinal = origin + step;
            return Step switch
            {
                TimeStep.Year => YearStep(ordinal + 1, Start.Month),
                TimeStep.Month => MonthStep((ordinal / 12) + 1, (int)(ordinal % 12) + 1),
                TimeStep.Week => WeekStep((ordinal / WeeksPerYear) + 1, (int)(ordinal % WeeksPerYear)),
                TimeStep.Day => Gregorian.DayOf(ordinal),
                _ => throw new UnreachableException(),
            };
        }
    }

    /// <summary>The step that holds a day; negative before <see cref="Start"/>.</summary>
    public long StepOf(DateOnly day) => StepOfDay(day.DayNumber);

    /// <summary>The step that holds the day with a <see cref="Gregorian.DayNumber"/>.</summary>
    public long StepOfDay(long dayNumber) => OrdinalOf(dayNumber) - origin;

    /// <summary>The <see cref="Gregorian.DayNumber"/> of a step's first day.</summary>
    public long FirstDayNumber(long step)
    {
        var date = this[step];
        return Gregorian.DaysBefore(date.Year) + date.DayOfYear - 1;
    }

    /// <summary>The first day of a step that lies before the year 10000.</summary>
    public DateOnly FirstDay(long step)
    {
        var date = this[step];
        return new DateOnly((int)date.Year, date.Month, date.Day);
    }

    /// <summary>The seasons of so many steps from <paramref name="first"/> on, which may be negative.</summary>
    public int[] Seasons(long first, int count)
    {
        int[] seasons = new int[count];
        Seasons(first, seasons);
        return seasons;
    }

    /// <summary>Writes the seasons of the steps from <paramref name="first"/> on, which may be negative.</summary>
    public void Seasons(long first, Span<int> seasons)
    {
        if (Step == TimeStep.Day)
        {
            for (int i = 0; i < seasons.Length; i++)
                seasons[i] = Gregorian.DayOf(PlaceInCycle(origin + first + i, Gregorian.CycleDays)).Season;
            return;
        }

        int count = seasonsPerYear;
        int season = (int)PlaceInCycle(origin + first, count);
        foreach (ref int next in seasons)
        {
            next = season;
            season = season + 1 == count ? 0 : season + 1;
        }
    }

    /// <summary>How many steps the first <paramref name="years"/> years hold.</summary>
    public long StepsIn(long years)
    {
        if (Step != TimeStep.Day)
            return years * seasonsPerYear;

        // The anniversary of 29 February is 1 March in a common year.
        return Gregorian.DayNumber(Start.Year + years, Start.Month, Start.Day) - origin;
    }

    /// <summary>How many whole years have passed when a step begins.</summary>
    public long YearsBefore(long step)
    {
        if (Step != TimeStep.Day)
            return step / seasonsPerYear;

        var date = this[step];
        bool isBeforeAnniversary = date.Month < Start.Month || (date.Month == Start.Month && date.Day < Start.Day);
        return date.Year - Start.Year - (isBeforeAnniversary ? 1 : 0);
    }

    // The remainder, which is never negative.
    private static long PlaceInCycle(long ordinal, int length) => ((ordinal % length) + length) % length;

    private static int WeekOfYear(int dayOfYear) => Math.Min((dayOfYear - 1) / 7, WeeksPerYear - 1);

    private static StepDate YearStep(long year, int firstMonth)
    {
        long yearOfFebruary = firstMonth > 2 ? year + 1 : year;
        int dayOfYear = Gregorian.DaysBefore(year, firstMonth) + 1;
        return new StepDate(year, firstMonth, Day: 1, dayOfYear, Gregorian.DaysInYear(yearOfFebruary), Season: 0);
    }

    private static StepDate MonthStep(long year, int month)
    {
        int daysBefore = Gregorian.DaysBefore(year, month);
        int days = Gregorian.DaysBefore(year, month + 1) - daysBefore;
        return new StepDate(year, month, Day: 1, daysBefore + 1, days, Season: month - 1);
    }

    private static StepDate WeekStep(long year, int week)
    {
        int daysBefore = 7 * week;
        int days = week < WeeksPerYear - 1 ? 7 : Gregorian.DaysInYear(year) - daysBefore;
        return Gregorian.StepFrom(year, daysBefore + 1, days, season: week);
    }

    private long OrdinalOf(long dayNumber)
    {
        if (Step == TimeStep.Day)
            return dayNumber;

        var day = Gregorian.DayOf(dayNumber);
        long earlierYears = day.Year - 1;
        return Step switch
        {
            TimeStep.Year => day.Month < Start.Month ? earlierYears - 1 : earlierYears,
            TimeStep.Month => (12 * earlierYears) + day.Month - 1,
            TimeStep.Week => (WeeksPerYear * earlierYears) + WeekOfYear(day.DayOfYear),
            _ => throw new UnreachableException(),
        };
    }
}
