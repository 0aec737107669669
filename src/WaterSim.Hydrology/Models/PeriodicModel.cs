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

    public override string Title => string.Join(" and ", Processes.Select(TitleOf).Distinct());

    public override IEnumerable<Marginal> Marginals => Processes.Select(process => process.Marginal);

    public override Func<IFlowTrace> TraceFactory(StepCalendar calendar, TraceOptions options)
    {
        var innovations = new InnovationGenerator([.. Processes.Select(process => process.Innovations)], Correlations);
        var setup = new PeriodicTraceSetup(this, calendar, innovations.AreNormal, options.Initial);
        return () => new PeriodicTrace(this, calendar, innovations, setup);
    }

    public override ModelResiduals Residuals(int site, double[] flows, StepCalendar calendar)
    {
        var process = Processes[site];
        double[] residuals = process.Residuals(process.Marginal.ToScores(flows, calendar), calendar);
        return new ModelResiduals(residuals, process.Order + (process.HasMemory ? 1 : 0));
    }

    private string TitleOf(PeriodicProcess process)
    {
        if (process.Marginal is TransformedMarginal marginal)
            return $"periodic AR({process.Order}){marginal.Transform.TitleSuffix}";

        string article = Step == TimeStep.Year ? "an" : "a periodic";
        return $"{article} autoregression of normal scores with over-year memory";
    }
}
