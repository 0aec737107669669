using WaterSim.Hydrology.Calendars;

namespace WaterSim.Network.Simulation;

/// <summary>A model's steps: those of a calendar, or blocks of several days that run on across the years.</summary>
/// <param name="DaysPerStep">More than 1 only with a daily calendar.</param>
internal sealed record Timeline(StepCalendar Calendar, int DaysPerStep = 1)
{
    public double StepsPerYear => Calendar.Step.PerYear() / DaysPerStep;

    public StepDate this[long step] =>
        DaysPerStep == 1 ? Calendar[step] : Calendar[step * DaysPerStep] with { Days = DaysPerStep };

    /// <summary>How many steps begin in the first years.</summary>
    public long StepsIn(long years) => (Calendar.StepsIn(years) + DaysPerStep - 1) / DaysPerStep;

    /// <summary>How many whole years have passed when a step begins.</summary>
    public long YearsBefore(long step) => Calendar.YearsBefore(step * DaysPerStep);

    /// <summary>
    /// The time from one step's start to another's. A year counts as 1 whether it has 365 days or 366.
    /// </summary>
    public double YearsBetween(long from, long to)
    {
        if (Calendar.Step != TimeStep.Day)
            return (to - from) / Calendar.Step.PerYear();
        long yearsAtFrom = YearsBefore(from);
        long yearsAtTo = YearsBefore(to);
        return yearsAtTo - yearsAtFrom + (ShareOfYearGone(to, yearsAtTo) - ShareOfYearGone(from, yearsAtFrom));
    }

    private double ShareOfYearGone(long step, long yearsBefore)
    {
        long firstDay = Calendar.StepsIn(yearsBefore);
        long daysInYear = Calendar.StepsIn(yearsBefore + 1) - firstDay;
        return (double)((step * DaysPerStep) - firstDay) / daysInYear;
    }
}
