namespace WaterSim.Hydrology.Calendars;

/// <summary>From the longest to the shortest.</summary>
internal enum TimeStep
{
    Year,
    Month,
    Week,
    Day,
}
