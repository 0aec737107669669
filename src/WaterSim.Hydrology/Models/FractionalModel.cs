using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>Long memory: fractional Gaussian noise at each site.</summary>
/// <param name="Correlation">Of the sites' innovations; null for independent sites.</param>
internal sealed record FractionalModel(IReadOnlyList<FractionalProcess> Processes, double[][]? Correlation) : FlowModel
{
    public override string Title =>
        string.Join(
            " and ",
            Processes
                .Select(p => $"fractional Gaussian noise (Hurst {p.Hurst:0.##}){p.Marginal.Transform.Phrase}")
                .Distinct()
        );

    public override IEnumerable<Marginal> Marginals => Processes.Select(process => process.Marginal);

    public override Func<IFlowTrace> Prepare(StepCalendar calendar, TraceOptions options)
    {
        var shocks = new InnovationGenerator(
            [.. Processes.Select(_ => Innovations.Normal)],
            Correlation is null ? [] : [Correlation]
        );
        double[][] observed =
        [
            .. Processes.Zip(Sites, (process, site) =>
                options.Initial == InitialFlows.Observed
                    ? process.Standardise(site.Last, calendar, -site.Last.Length)
                    : []
            ),
        ];
        return () => new FractionalTrace(this, calendar, shocks, observed);
    }

    public override (double[] Values, int Coefficients)? Residuals(int site, double[] flows, StepCalendar calendar)
    {
        var filter = new FractionalFilter(Processes[site].Hurst);
        return (Array.ConvertAll(Processes[site].Standardise(flows, calendar, 0), filter.Observe), 1);
    }
}

/// <param name="Sd">Of the scores.</param>
internal sealed record FractionalProcess(
    TransformedMarginal Marginal,
    double Hurst,
    double Sd,
    double? HurstError = null
)
{
    public double[] Standardise(double[] flows, StepCalendar calendar, long first) =>
        Array.ConvertAll(Marginal.ToScores(flows, calendar, first), score => Sd > 0 ? score / Sd : 0);
}
