namespace WaterSim.Hydrology.Calendars;

/// <summary>A step's first day and its length. The year is not limited to 9999.</summary>
/// <param name="Month">From 1.</param>
/// <param name="Day">Of the month, from 1.</param>
/// <param name="DayOfYear">From 1.</param>
/// <param name="Days">The step's length.</param>
/// <param name="Season">The step's place in the calendar year, from 0: its month, week or day.</param>
internal readonly record struct StepDate(long Year, int Month, int Day, int DayOfYear, int Days, int Season)
{
    /// <summary>ISO 8601, such as 1871-01-01.</summary>
    public override string ToString() => $"{Year:0000}-{Month:00}-{Day:00}";
}
