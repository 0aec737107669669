using WaterSim.Hydrology.Calendars;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>A number that depends on the date alone, and so is the same in every lane.</summary>
internal sealed class DateValue(DateValue.Reading read) : Variable
{
    internal delegate double Reading(in RunTime time);

    public Reading Read => read;
}

/// <summary>Where a run is in time.</summary>
/// <param name="Step">From 0.</param>
/// <param name="Year">From 1, the first simulated.</param>
internal readonly record struct RunTime(long Step, long Year, StepDate Date);
