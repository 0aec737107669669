using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Generation;

/// <summary>Puts flows into another unit, with each step's true length.</summary>
internal static class UnitConversion
{
    /// <param name="units">Each site's unit; null leaves that site alone.</param>
    public static FlowSource To(this FlowSource source, IReadOnlyList<FlowUnit?> units, FlowUnit target)
    {
        if (units.All(unit => unit is null || unit.Name == target.Name))
            return source;

        // The steps' lengths repeat with the calendar, so the factors are worked out once.
        var calendar = source.Calendar;
        int period = calendar.Step == TimeStep.Day ? 1 : calendar.CycleSteps;
        double[] FactorsOf(FlowUnit? unit) =>
            [.. Enumerable.Range(0, period).Select(t => unit?.FactorTo(target, calendar.Step, calendar[t].Days) ?? 1)];
        var byUnit = units.DistinctBy(unit => unit?.Name).ToDictionary(unit => unit?.Name ?? "", FactorsOf);
        double[][] factors = [.. units.Select(unit => byUnit[unit?.Name ?? ""])];
        return source with { MakeTrace = () => new ConvertedTrace(source.CreateTrace(), factors) };
    }

    private sealed class ConvertedTrace(IFlowTrace inner, double[][] factors) : AdjustedTrace(inner)
    {
        protected override void Adjust(long first, Span<double> flows, int stride, int steps)
        {
            for (int s = 0; s < factors.Length; s++)
            {
                double[] cycle = factors[s];
                int place = (int)(first % cycle.Length);
                foreach (ref double flow in flows.Slice(s * stride, steps))
                {
                    flow *= cycle[place];
                    place = place + 1 == cycle.Length ? 0 : place + 1;
                }
            }
        }
    }
}
