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

    public long YearsBefore(long step) => Calendar.YearsBefore(step * DaysPerStep);

    /// <summary>
    /// The time from one step's start to another's. A year counts as 1 whether it has 365 days or 366.
    /// </summary>
    public double YearsBetween(long from, long to)
    {
        if (Calendar.Step != TimeStep.Day)
            return (to - from) / Calendar.Step.PerYear();
        long first = YearsBefore(from),
            last = YearsBefore(to);
        return last - first + (ShareGone(to, last) - ShareGone(from, first));
    }

    private double ShareGone(long step, long years)
    {
        long start = Calendar.StepsIn(years);
        return (double)((step * DaysPerStep) - start) / (Calendar.StepsIn(years + 1) - start);
    }
}
