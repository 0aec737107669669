using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// An ARMA or seasonal ARIMA process at each site, tied to the others by the correlation of their innovations.
/// </summary>
/// <param name="Correlation">Null for independent sites.</param>
internal sealed record ArmaModel(IReadOnlyList<ArmaProcess> Processes, double[][]? Correlation) : FlowModel
{
    public override string Title => string.Join(" and ", Processes.Select(process => process.Title).Distinct());

    public override bool IsStationary => !Processes.Any(process => process.Order.IsIntegrated);

    public override IEnumerable<Marginal> Marginals => Processes.Select(process => process.Marginal);

    public override TraceRefusal? ReasonToRefuse(TraceOptions options)
    {
        foreach (var (site, process) in Sites.Zip(Processes))
        {
            if (site.LastFlows.Length < LastFlowsNeeded(process, options.Initial))
                return TooFewLastFlows(site);

            if (options.ParameterUncertainty && process.Estimate?.Covariance is null)
            {
                return new TraceRefusal(
                    $"parameter uncertainty needs standard errors, and site \"{site.Name}\" has none.",
                    "Fit the model to a record, with a lower order if need be, "
                        + "or give the site \"observations\" and \"standard_errors\"."
                );
            }
        }

        return null;
    }

    public override Func<IFlowTrace> TraceFactory(StepCalendar calendar, TraceOptions options)
    {
        Innovations[] distributions = [.. Processes.Select(process => process.Innovations)];
        var innovations = new InnovationGenerator(distributions, Correlation is null ? [] : [Correlation]);
        var setup = new ArmaTraceSetup(this, Processes, calendar, innovations.AreNormal, options.Initial);
        return () => new ArmaTrace(this, calendar, options, innovations, setup);
    }

    public override ModelResiduals Residuals(int site, double[] flows, StepCalendar calendar)
    {
        var process = Processes[site];
        double[] departures = process.Departures(process.Marginal.ToScores(flows, calendar));
        double[] residuals = ArmaLikelihood.Residuals(process.Coefficients.Filter(), departures);
        return new ModelResiduals(residuals, process.Order.CoefficientCount);
    }

    private static int LastFlowsNeeded(ArmaProcess process, InitialFlows initial)
    {
        int toIntegrate = process.Coefficients.Integrator().Order;
        int toContinue = initial == InitialFlows.Observed ? Math.Max(1, process.Order.P) : 0;
        return toIntegrate + toContinue;
    }
}
