namespace WaterSim.Hydrology.Calendars;

internal enum TimeStep
{
    Year,
    Month,
    Week,
    Day,
}
