using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>What traces with the same ARMA parameters share: their filters, and how they begin.</summary>
internal sealed class ArmaTraceSetup
{
    // The share of the variance that a start from random shocks may leave out (Hipel and McLeod's Eq. 9.3.4).
    private const double MaxVarianceLeftOut = 1e-8;

    // Where each site's state begins in a trace's: its filter's, then its integrator's.
    private readonly int[] offsets;

    /// <param name="processes">The model's own, or a draw of its parameters.</param>
    /// <param name="areNormal">Whether the innovations are.</param>
    public ArmaTraceSetup(
        ArmaModel model,
        IReadOnlyList<ArmaProcess> processes,
        StepCalendar calendar,
        bool areNormal,
        InitialFlows initial
    )
    {
        Processes = [.. processes];
        Filters = Array.ConvertAll(Processes, process => process.Coefficients.Filter());
        Integrators = Array.ConvertAll(Processes, process => process.Coefficients.Integrator());
        offsets = new int[Processes.Length + 1];
        for (int site = 0; site < Processes.Length; site++)
            offsets[site + 1] = offsets[site] + Filters[site].StateSize + Integrators[site].StateSize;

        ObservedState = new double[StateSize];
        for (int site = 0; site < Processes.Length; site++)
        {
            if (initial == InitialFlows.Observed || Integrators[site].Order > 0)
                Observe(site, model.Sites[site].LastFlows, calendar, initial);
        }

        if (initial == InitialFlows.Stationary && areNormal)
        {
            int[] orders = Array.ConvertAll(Filters, filter => filter.Order);
            StationaryState = new StationaryState(offsets, orders, (a, b) => StateCovariance(a, b, model.Correlation));
        }
        else if (initial != InitialFlows.Observed)
        {
            WarmUpSteps = Filters.Max(WarmUpStepsOf);
        }
    }

    public ArmaProcess[] Processes { get; }

    public ArmaFilter[] Filters { get; }

    public ArmaFilter[] Integrators { get; }

    /// <summary>Of all sites together.</summary>
    public int StateSize => offsets[^1];

    /// <summary>The part of the initial state that observed flows fix. The rest is 0.</summary>
    public double[] ObservedState { get; }

    /// <summary>Set if the filters' states are drawn exactly (WASIM2).</summary>
    public StationaryState? StationaryState { get; }

    /// <summary>How many steps are run before the first, for a start from random shocks (WASIM1).</summary>
    public int WarmUpSteps { get; }

    public Span<double> FilterState(double[] state, int site) => state.AsSpan(offsets[site]);

    public Span<double> IntegratorState(double[] state, int site) =>
        state.AsSpan(offsets[site] + Filters[site].StateSize);

    private static int WarmUpStepsOf(ArmaFilter filter) =>
        filter.RandomShockOrder(MaxVarianceLeftOut, InnovationGenerator.MaxWarmUpSteps);

    // Null if the two sites' states are independent.
    private double[][]? StateCovariance(int a, int b, double[][]? correlations)
    {
        double correlation = a == b ? 1 : correlations?[a][b] ?? 0;
        double ofInnovations = Processes[a].NoiseSd * Processes[b].NoiseSd * correlation;
        if (ofInnovations == 0)
            return null;

        var perUnit = Filters[a].StateCovariance(Filters[b]);
        return Matrices.Of(Filters[a].Order, Filters[b].Order, (i, j) => ofInnovations * perUnit[i][j]);
    }

    // Whitening the last flows leaves the state as they would have left it.
    private void Observe(int site, double[] lastFlows, StepCalendar calendar, InitialFlows initial)
    {
        double[] scores = Processes[site].Marginal.ToScores(lastFlows, calendar, first: -lastFlows.Length);
        if (initial == InitialFlows.Observed)
            Filters[site].Whiten(Processes[site].Departures(scores), FilterState(ObservedState, site));
        Integrators[site].Whiten(scores, IntegratorState(ObservedState, site));
    }
}
