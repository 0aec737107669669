using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Makes flows into volumes a step, and rates of depth into depths a step, by each step's true length.
/// </summary>
internal static class UnitConversion
{
    /// <param name="target">The unit of those volumes; null leaves the flows alone.</param>
    public static FlowSource Apply(FlowSource source, FlowUnit? target)
    {
        var conversions = source.Columns.Select(column => ConversionOf(column, target)).ToList();
        var marked = source with
        {
            Columns =
            [
                .. source.Columns.Zip(conversions, (column, how) => column with { IsConverted = how is not null }),
            ],
        };

        // Columns with the same unit share their factors.
        var cycles = conversions
            .OfType<Conversion>()
            .Distinct()
            .ToDictionary(how => how, how => how.CycleOfFactors(source.Calendar));
        if (cycles.Values.All(cycle => Array.TrueForAll(cycle, factor => factor == 1)))
            return marked;

        double[][] factors = [.. conversions.Select(how => how is null ? [1] : cycles[how])];
        return marked with { TraceFactory = () => new ConvertedTrace(source.CreateTrace(), factors) };
    }

    // Null if the column stays as it is.
    private static Conversion? ConversionOf(SourceColumn column, FlowUnit? target)
    {
        if (column.Quantity.IsFlow)
            return column.Unit is null || target is null ? null : new FlowConversion(column.Unit, target);
        return column.Quantity.DepthUnit?.Per is { } period ? new DepthConversion(period) : null;
    }

    /// <param name="Period">That of the rate; null for a volume.</param>
    private abstract record Conversion(RatePeriod? Period)
    {
        // The steps' lengths repeat with the calendar, and so do the factors.
        public double[] CycleOfFactors(StepCalendar calendar)
        {
            bool isSameEachDay = calendar.Step == TimeStep.Day && Period?.Step is null;
            double[] factors = new double[Period is null || isSameEachDay ? 1 : calendar.CycleSteps];
            for (int t = 0; t < factors.Length; t++)
                factors[t] = FactorIn(calendar.Step, calendar[t]);
            return factors;
        }

        protected abstract double FactorIn(TimeStep step, StepDate date);
    }

    private sealed record FlowConversion(FlowUnit From, FlowUnit To) : Conversion(From.Per ?? To.Per)
    {
        protected override double FactorIn(TimeStep step, StepDate date) => From.FactorTo(To, step, date);
    }

    private sealed record DepthConversion(RatePeriod Per) : Conversion(Per)
    {
        protected override double FactorIn(TimeStep step, StepDate date) => Per.CountIn(step, date);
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
