using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>Long memory: fractional Gaussian noise at each site.</summary>
/// <param name="Correlation">Of the sites' innovations; null for independent sites.</param>
internal sealed record FractionalModel(IReadOnlyList<FractionalProcess> Processes, double[][]? Correlation) : FlowModel
{
    public override string Title => string.Join(" and ", Processes.Select(process => process.Title).Distinct());

    public override IEnumerable<Marginal> Marginals => Processes.Select(process => process.Marginal);

    public override Func<IFlowTrace> TraceFactory(StepCalendar calendar, TraceOptions options)
    {
        Innovations[] distributions = [.. Processes.Select(_ => Innovations.Normal)];
        var innovations = new InnovationGenerator(distributions, Correlation is null ? [] : [Correlation]);

        double[][] observed = new double[Sites.Count][];
        for (int site = 0; site < Sites.Count; site++)
        {
            double[] flows = options.Initial == InitialFlows.Observed ? Sites[site].LastFlows : [];
            observed[site] = Processes[site].Standardise(flows, calendar, first: -flows.Length);
        }

        return () => new FractionalTrace(this, calendar, innovations, observed);
    }

    public override ModelResiduals Residuals(int site, double[] flows, StepCalendar calendar) =>
        new(Processes[site].Residuals(flows, calendar), Coefficients: 1);
}
