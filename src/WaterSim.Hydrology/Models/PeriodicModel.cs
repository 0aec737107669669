using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// An autoregression at each site whose coefficients change with the season, on transformed flows or on normal scores.
/// </summary>
/// <param name="Correlations">Of the sites' innovations: one matrix a season, or none.</param>
internal sealed record PeriodicModel(IReadOnlyList<PeriodicProcess> Processes, double[][][] Correlations) : FlowModel
{
    public bool IsNormalScores => Processes[0].Marginal is QuantileMarginal;

    public override string Title =>
        IsNormalScores
            ? $"{(Step == TimeStep.Year ? "an" : "a periodic")} autoregression of normal scores with over-year memory"
            : string.Join(
                " and ",
                Processes
                    .Select(p => $"periodic AR({p.Order}){((TransformedMarginal)p.Marginal).Transform.Phrase}")
                    .Distinct()
            );

    public override IEnumerable<Marginal> Marginals => Processes.Select(process => process.Marginal);

    public override Func<IFlowTrace> Prepare(StepCalendar calendar, TraceOptions options)
    {
        var shocks = new InnovationGenerator([.. Processes.Select(process => process.Innovations)], Correlations);
        var setting = new PeriodicTraceSetup(this, calendar, shocks.AreNormal, options.Initial);
        return () => new PeriodicTrace(this, calendar, shocks, setting);
    }

    public override (double[] Values, int Coefficients)? Residuals(int site, double[] flows, StepCalendar calendar)
    {
        var process = Processes[site];
        double[] values = process.Marginal.ToScores(flows, calendar);
        process.Whiten(values, new double[process.StateSize], calendar, 0);
        return (values, process.Order + (process.Memory.Length > 0 ? 1 : 0));
    }
}
