using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>What traces with the same ARMA parameters share: their filters, and how they begin.</summary>
internal sealed class ArmaTraceSetup
{
    // The share of the variance that a start from random shocks may leave out (Hipel and McLeod's 9.3.4).
    private const double ShockError = 1e-8;

    public ArmaTraceSetup(
        ArmaModel model,
        IReadOnlyList<ArmaProcess> processes,
        StepCalendar calendar,
        bool areNormal,
        InitialFlows initial
    )
    {
        int count = processes.Count;
        (Processes, Filters, Integrators, Offsets) = (
            [.. processes],
            new ArmaFilter[count],
            new ArmaFilter[count],
            new int[count + 1]
        );
        for (int s = 0; s < count; s++)
        {
            (Filters[s], Integrators[s]) = (processes[s].Terms.Filter(), processes[s].Terms.Integrator());
            Offsets[s + 1] = Offsets[s] + Filters[s].StateSize + Integrators[s].StateSize;
        }

        Known = new double[Offsets[^1]];
        for (int s = 0; s < count; s++)
        {
            if (initial == InitialFlows.Observed || Integrators[s].Order > 0)
                Observe(s, model.Sites[s].Last, calendar, initial);
        }

        if (initial == InitialFlows.Stationary && areNormal)
            Exact = new InitialState(Offsets, Array.ConvertAll(Filters, filter => filter.Order), (a, b) =>
                Covariance(a, b, model.Correlation)
            );
        else if (initial != InitialFlows.Observed)
            EarlierShocks = Filters.Max(filter => filter.Memory(ShockError, InnovationGenerator.MaxEarlier));
    }

    public ArmaProcess[] Processes { get; }

    public ArmaFilter[] Filters { get; }

    public ArmaFilter[] Integrators { get; }

    /// <summary>Where each site's state begins: its filter's, then its integrator's.</summary>
    public int[] Offsets { get; }

    /// <summary>The part of the initial state that observed flows fix.</summary>
    public double[] Known { get; }

    public InitialState? Exact { get; }

    public int EarlierShocks { get; }

    private double[][]? Covariance(int a, int b, double[][]? correlation)
    {
        double scale = Processes[a].NoiseSd * Processes[b].NoiseSd * (a == b ? 1 : correlation?[a][b] ?? 0);
        if (scale == 0)
            return null;
        var unit = Filters[a].StateCovariance(Filters[b]);
        return Matrices.Of(Filters[a].Order, Filters[b].Order, (i, j) => scale * unit[i][j]);
    }

    private void Observe(int site, double[] last, StepCalendar calendar, InitialFlows initial)
    {
        double[] scores = Processes[site].Marginal.ToScores(last, calendar, -last.Length);
        if (initial == InitialFlows.Observed)
            Filters[site].Whiten(Processes[site].Departures(scores), Known.AsSpan(Offsets[site]));
        Integrators[site].Whiten(scores, Known.AsSpan(Offsets[site] + Filters[site].StateSize));
    }
}
