namespace WaterSim.Hydrology.Calendars;

/// <summary>The length of a step, from the longest to the shortest.</summary>
internal enum TimeStep
{
    Year,
    Month,
    Week,
    Day,
}
