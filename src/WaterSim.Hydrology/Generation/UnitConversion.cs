using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Generation;

/// <summary>Puts flows into another unit, with each step's true length.</summary>
internal static class UnitConversion
{
    /// <param name="units">Each site's unit; null leaves that site alone.</param>
    public static FlowSource Apply(FlowSource source, IReadOnlyList<FlowUnit?> units, FlowUnit target)
    {
        if (units.All(unit => unit is null || unit.Name == target.Name))
            return source;

        // Sites with the same unit share their factors.
        var calendar = source.Calendar;
        static string NameOf(FlowUnit? unit) => unit?.Name ?? "";
        var factorsByUnit = units
            .DistinctBy(NameOf)
            .ToDictionary(NameOf, unit => CycleOfFactors(unit, target, calendar));
        double[][] factors = [.. units.Select(unit => factorsByUnit[NameOf(unit)])];
        return source with { TraceFactory = () => new ConvertedTrace(source.CreateTrace(), factors) };
    }

    // The steps' lengths repeat with the calendar, and so do the factors.
    private static double[] CycleOfFactors(FlowUnit? unit, FlowUnit target, StepCalendar calendar)
    {
        double[] factors = new double[calendar.Step == TimeStep.Day ? 1 : calendar.CycleSteps];
        for (int t = 0; t < factors.Length; t++)
            factors[t] = unit?.FactorTo(target, calendar.Step, calendar[t].Days) ?? 1;
        return factors;
    }

    private sealed class ConvertedTrace(IFlowTrace inner, double[][] factors) : AdjustedTrace(inner)
    {
        protected override void Adjust(long first, Span<double> flows, int stride, int steps)
        {
            for (int site = 0; site < factors.Length; site++)
            {
                double[] cycle = factors[site];
                int place = (int)(first % cycle.Length);
                foreach (ref double flow in flows.Slice(site * stride, steps))
                {
                    flow *= cycle[place];
                    place = place + 1 == cycle.Length ? 0 : place + 1;
                }
            }
        }
    }
}
