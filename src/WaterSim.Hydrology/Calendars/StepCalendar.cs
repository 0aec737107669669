namespace WaterSim.Hydrology.Calendars;

/// <summary>
/// The Gregorian dates of a run's steps, for any number of years. A year has 52 weeks, counted from 1 January,
/// of which the last has 8 or 9 days.
/// </summary>
internal sealed class StepCalendar
{
    /// <summary>The calendar repeats itself after this many years.</summary>
    public const int CycleYears = 400;

    private const int CycleDays = 146_097,
        Weeks = 52,
        LeapDayOfYear = 60;

    // The first step, in steps since the start of year 1.
    private readonly long origin;

    /// <param name="start">Any day of the first step. An annual step begins on the first of this month.</param>
    public StepCalendar(TimeStep step, DateOnly start)
    {
        Step = step;
        Start = step switch
        {
            TimeStep.Year or TimeStep.Month => new DateOnly(start.Year, start.Month, 1),
            TimeStep.Week => new DateOnly(start.Year, 1, 1).AddDays(7 * WeekOf(start.DayOfYear)),
            _ => start,
        };
        origin = Count(Start.DayNumber);
    }

    /// <summary>Where runs begin that have no record to date them.</summary>
    public static DateOnly DefaultStart => new(2001, 1, 1);

    public TimeStep Step { get; }

    /// <summary>The first day of step 0.</summary>
    public DateOnly Start { get; }

    /// <summary>Steps in <see cref="CycleYears"/> years.</summary>
    public int CycleSteps => Step == TimeStep.Day ? CycleDays : CycleYears * Step.Seasons();

    private static ReadOnlySpan<short> DaysBeforeMonth => [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

    /// <summary>The date of a step, counted from 0. It takes a few nanoseconds.</summary>
    public StepDate this[long step]
    {
        get
        {
            long count = origin + step;
            return Step switch
            {
                TimeStep.Year => YearFrom(count + 1, Start.Month),
                TimeStep.Month => MonthOf((count / 12) + 1, (int)(count % 12) + 1),
                TimeStep.Week => WeekOf((count / Weeks) + 1, (int)(count % Weeks)),
                _ => DayOf(count),
            };
        }
    }

    public static bool IsLeap(long year) => (year & 3) == 0 && (year % 100 != 0 || year % 400 == 0);

    public static int DaysIn(long year, int month) => DaysBefore(year, month + 1) - DaysBefore(year, month);

    /// <summary>Days since 1 January of year 1, as <see cref="DateOnly.DayNumber"/> counts them.</summary>
    public static long DayNumber(long year, int month, int day) => DaysBefore(year) + DaysBefore(year, month) + day - 1;

    /// <summary>The day with a <see cref="DayNumber"/>.</summary>
    public static StepDate DayOf(long number)
    {
        // Leap days leave a year's start less than two days from its even share of the cycle, so one correction is
        // enough.
        long year = ((number + 2) * CycleYears / CycleDays) + 1;
        if (DaysBefore(year) > number)
            year--;
        int dayOfYear = (int)(number - DaysBefore(year)) + 1;
        return OnDay(year, dayOfYear, 1, dayOfYear - (dayOfYear >= LeapDayOfYear && IsLeap(year) ? 2 : 1));
    }

    /// <summary>The step that holds a day; negative before <see cref="Start"/>.</summary>
    public long StepOf(DateOnly day) => StepOfDay(day.DayNumber);

    /// <summary>The step that holds the day with a <see cref="DayNumber"/>.</summary>
    public long StepOfDay(long number) => Count(number) - origin;

    /// <summary>The <see cref="DayNumber"/> of a step's first day.</summary>
    public long FirstDayNumber(long step)
    {
        var date = this[step];
        return DaysBefore(date.Year) + date.DayOfYear - 1;
    }

    /// <summary>The seasons of the steps from <paramref name="first"/> on. Steps before the start count too.</summary>
    public void Seasons(long first, Span<int> seasons)
    {
        if (Step == TimeStep.Day)
        {
            for (int i = 0; i < seasons.Length; i++)
                seasons[i] = DayOf((((origin + first + i) % CycleDays) + CycleDays) % CycleDays).Season;
            return;
        }

        int count = Step.Seasons();
        int season = (int)((((origin + first) % count) + count) % count);
        foreach (ref int next in seasons)
        {
            next = season;
            season = season + 1 == count ? 0 : season + 1;
        }
    }

    /// <summary>The first day of a step that lies before the year 10000.</summary>
    public DateOnly FirstDay(long step)
    {
        var date = this[step];
        return new DateOnly((int)date.Year, date.Month, date.Day);
    }

    /// <summary>How many steps the first <paramref name="years"/> years hold.</summary>
    public long StepsIn(long years)
    {
        if (Step != TimeStep.Day)
            return years * Step.Seasons();

        // The anniversary of 29 February is 1 March in a common year.
        long year = Start.Year + years;
        return DaysBefore(year) + DaysBefore(year, Start.Month) + Start.Day - 1 - origin;
    }

    /// <summary>How many whole years have passed when a step begins.</summary>
    public long YearsBefore(long step)
    {
        if (Step != TimeStep.Day)
            return step / Step.Seasons();

        var date = this[step];
        bool early = date.Month < Start.Month || (date.Month == Start.Month && date.Day < Start.Day);
        return date.Year - Start.Year - (early ? 1 : 0);
    }

    private static int WeekOf(int dayOfYear) => Math.Min((dayOfYear - 1) / 7, Weeks - 1);

    private static long DaysBefore(long year) =>
        (365 * (year - 1)) + ((year - 1) / 4) - ((year - 1) / 100) + ((year - 1) / 400);

    private static int DaysBefore(long year, int month) =>
        DaysBeforeMonth[month - 1] + (month > 2 && IsLeap(year) ? 1 : 0);

    private static StepDate YearFrom(long year, int month) =>
        new(year, month, 1, DaysBefore(year, month) + 1, IsLeap(month > 2 ? year + 1 : year) ? 366 : 365, 0);

    private static StepDate MonthOf(long year, int month)
    {
        int before = DaysBefore(year, month);
        return new(year, month, 1, before + 1, DaysBefore(year, month + 1) - before, month - 1);
    }

    private static StepDate WeekOf(long year, int week) =>
        OnDay(
            year,
            (7 * week) + 1,
            week < Weeks - 1 ? 7
                : IsLeap(year) ? 9
                : 8,
            week
        );

    private static StepDate OnDay(long year, int dayOfYear, int days, int season)
    {
        int month = (dayOfYear >> 5) + 1;
        if (dayOfYear > DaysBefore(year, month + 1))
            month++;
        return new(year, month, dayOfYear - DaysBefore(year, month), dayOfYear, days, season);
    }

    private long Count(long dayNumber)
    {
        if (Step == TimeStep.Day)
            return dayNumber;

        var day = DayOf(dayNumber);
        return Step switch
        {
            TimeStep.Year => day.Year - (day.Month < Start.Month ? 2 : 1),
            TimeStep.Month => (12 * (day.Year - 1)) + day.Month - 1,
            _ => (Weeks * (day.Year - 1)) + WeekOf(day.DayOfYear),
        };
    }
}
