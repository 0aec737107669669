using WaterSim.Core.Expressions;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// A changed climate: a flow x becomes m (mu + v (x - mu)), where mu is its season's mean. So m scales the mean, and v
/// the coefficient of variation. Each is its factor plus its trend times the years since the first step, and never less
/// than 0.
/// </summary>
/// <param name="Mean">Like the rest, a formula of the study's parameters; null for no change.</param>
internal sealed record ClimateStress(Formula? Mean, Formula? Variability, Formula? MeanTrend, Formula? VariabilityTrend)
{
    // A generator's seasonal means are estimated from about this many steps, drawn with a key of their own.
    private const int SampledSteps = 1_000_000;
    private const int SampledYears = 50;
    private const ulong SampleKey = 0x5EA5;

    /// <param name="parametersUsed">By the formulas.</param>
    /// <param name="reference">Parameter values at which to measure the seasonal means.</param>
    /// <param name="isStressed">Whether each site is changed.</param>
    public FlowSource Apply(FlowSource source, IEnumerable<int> parametersUsed, double[] reference, bool[] isStressed)
    {
        var means = new Lazy<double[][]>(() => MeansIfNeeded(source, reference));
        IFlowTrace CreateTrace() =>
            new StressedTrace(this, source.CreateTrace(), source.Calendar, means.Value, isStressed);

        return source with
        {
            TraceFactory = CreateTrace,
            IsStationary = source.IsStationary && MeanTrend is null && VariabilityTrend is null,
            ParametersUsed = [.. source.ParametersUsed.Union(parametersUsed).Order()],
        };
    }

    // The means drop out of the formula unless the variability changes.
    private double[][] MeansIfNeeded(FlowSource source, double[] parameters)
    {
        if (Variability is null && VariabilityTrend is null)
            return Matrices.Zero(source.Sites.Count, source.Step.Seasons());
        return SeasonalMeans(source, parameters);
    }

    // By site, and then by season.
    private static double[][] SeasonalMeans(FlowSource source, double[] parameters)
    {
        var calendar = source.Calendar;
        int steps = (int)(source.Length ?? calendar.StepsIn(SampledYears));
        int traces = source.IsRandom ? Math.Max(1, SampledSteps / steps) : 1;

        int[] seasons = calendar.Seasons(0, steps);
        int[] counts = new int[source.Step.Seasons()];
        foreach (int season in seasons)
            counts[season] += traces;

        var means = Matrices.Zero(source.Sites.Count, counts.Length);
        double[] flows = new double[means.Length * steps];
        var trace = source.CreateTrace();
        for (int i = 0; i < traces; i++)
        {
            trace.Start(parameters, new RandomStreams(SampleKey, 0, i));
            trace.Fill(flows, steps, steps);
            for (int site = 0; site < means.Length; site++)
            {
                for (int t = 0; t < steps; t++)
                    means[site][seasons[t]] += flows[(site * steps) + t] / counts[seasons[t]];
            }
        }

        return means;
    }

    private sealed class StressedTrace(
        ClimateStress stress,
        IFlowTrace inner,
        StepCalendar calendar,
        double[][] means,
        bool[] isStressed
    ) : AdjustedTrace(inner)
    {
        private double mean;
        private double variability;
        private double meanTrend;
        private double variabilityTrend;

        protected override void ReadParameters(ReadOnlySpan<double> parameters)
        {
            mean = stress.Mean?.Evaluate(parameters) ?? 1;
            variability = stress.Variability?.Evaluate(parameters) ?? 1;
            meanTrend = stress.MeanTrend?.Evaluate(parameters) ?? 0;
            variabilityTrend = stress.VariabilityTrend?.Evaluate(parameters) ?? 0;
        }

        protected override void Adjust(long first, Span<double> flows, int stride, int steps)
        {
            double perYear = calendar.Step.PerYear();
            for (int t = 0; t < steps; t++)
            {
                double years = (first + t) / perYear;
                double m = Math.Max(0, mean + (meanTrend * years));
                double v = Math.Max(0, variability + (variabilityTrend * years));

                // Where v is 1 the season's mean has no weight, so the date need not be worked out.
                int season = v == 1 ? 0 : calendar[first + t].Season;
                for (int site = 0; site < means.Length; site++)
                {
                    ref double flow = ref flows[(site * stride) + t];
                    if (isStressed[site])
                        flow = m * ((v * flow) + ((1 - v) * means[site][season]));
                }
            }
        }
    }
}
