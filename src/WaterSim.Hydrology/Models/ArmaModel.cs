using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// An ARMA or seasonal ARIMA process at each site, tied to the others by the correlation of their innovations.
/// </summary>
/// <param name="Correlation">Null for independent sites.</param>
internal sealed record ArmaModel(IReadOnlyList<ArmaProcess> Processes, double[][]? Correlation) : FlowModel
{
    public override string Title => string.Join(" and ", Processes.Select(process => process.Title).Distinct());

    public override bool IsStationary => !Processes.Any(process => process.Terms.Order.IsIntegrated);

    public override (string Message, string Fix)? Objection(TraceOptions options)
    {
        for (int s = 0; s < Sites.Count; s++)
        {
            var process = Processes[s];
            int needed =
                process.Terms.Integrator().Order
                + (options.Initial == InitialFlows.Observed ? Math.Max(1, process.Terms.Order.P) : 0);
            if (Sites[s].Last.Length < needed)
                return NoLastFlows(Sites[s]);
            if (options.ParameterUncertainty && process.Estimate?.Covariance is null)
            {
                return (
                    $"parameter uncertainty needs standard errors, and site \"{Sites[s].Name}\" has none.",
                    "Fit the model to a record, with a lower order if need be, or give the site \"observations\" and \"standard_errors\"."
                );
            }
        }

        return null;
    }

    public override IEnumerable<Marginal> Marginals => Processes.Select(process => process.Marginal);

    public override Func<IFlowTrace> Prepare(StepCalendar calendar, TraceOptions options)
    {
        var shocks = new InnovationGenerator(
            [.. Processes.Select(process => process.Innovations)],
            Correlation is null ? [] : [Correlation]
        );
        var setting = new ArmaTraceSetup(this, Processes, calendar, shocks.AreNormal, options.Initial);
        return () => new ArmaTrace(this, calendar, options, shocks, setting);
    }

    public override (double[] Values, int Coefficients)? Residuals(int site, double[] flows, StepCalendar calendar)
    {
        var process = Processes[site];
        double[] values = process.Departures(process.Marginal.ToScores(flows, calendar));
        double[] residuals = new double[values.Length];
        Fitting.ArmaLikelihood.Of(process.Terms.Filter(), values, fitMean: false, residuals);
        return (residuals, process.Terms.Values.Length);
    }
}

/// <summary>One site's process, in transformed units.</summary>
internal sealed record ArmaProcess(TransformedMarginal Marginal, ArmaTerms Terms, double NoiseSd)
{
    /// <summary>The mean of the scores, or of their differences in an integrated model.</summary>
    public double Drift { get; init; }

    public Innovations Innovations { get; init; } = Innovations.Normal;

    /// <summary>Null for a stated model.</summary>
    public ArmaEstimate? Estimate { get; init; }

    public string Title => $"{(Marginal.IsSeasonal ? "deseasonalised " : "")}{Terms.Order}{Marginal.Transform.Phrase}";

    /// <summary>Hipel and McLeod's 9.7.4, corrected. An integrated model has no mean to estimate.</summary>
    public double MeanError(long observations) =>
        Terms.Order.IsIntegrated ? 0 : Math.Abs(Terms.Filter().Gain) * NoiseSd / Math.Sqrt(observations);

    /// <summary>The stationary part of some scores, about its mean.</summary>
    public double[] Departures(double[] scores) => Array.ConvertAll(Terms.Differences(scores), value => value - Drift);
}

/// <summary>How well a record determines a process.</summary>
/// <param name="Covariance">
/// Of <see cref="ArmaTerms.Values"/>; null where the likelihood is too flat to have one.
/// </param>
/// <param name="LogLikelihood">Of the transformed flows.</param>
internal sealed record ArmaEstimate(long Observations, double[][]? Covariance, double? LogLikelihood = null);
