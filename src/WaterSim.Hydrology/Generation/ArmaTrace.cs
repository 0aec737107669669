using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// A trace of an <see cref="ArmaModel"/>, by Hipel and McLeod's Waterloo simulation procedures: innovations, the ARMA
/// recursion (Eq. 9.3.6), integration (Eq. 9.5.2), and the inverse transform (Eq. 9.6.2).
/// </summary>
/// <param name="fitted">For the model's own parameters.</param>
internal sealed class ArmaTrace(
    ArmaModel model,
    StepCalendar calendar,
    TraceOptions options,
    InnovationGenerator innovations,
    ArmaTraceSetup fitted
) : GeneratedTrace(calendar, fitted.StateSize, isSeasonal: model.Processes.Any(process => process.Marginal.IsSeasonal))
{
    private ArmaTraceSetup setup = fitted;
    private double[]? warmUpValues;

    protected override void Begin()
    {
        // New parameters need new filters, so this is the one kind of start that allocates.
        if (options.ParameterUncertainty)
        {
            var drawn = ParameterDraws.Of(model, innovations, Streams);
            setup = new ArmaTraceSetup(model, drawn, Calendar, innovations.AreNormal, options.Initial);
        }

        setup.ObservedState.CopyTo(State, 0);
        setup.StationaryState?.Draw(Streams, State);
        for (int first = -setup.WarmUpSteps; first < 0; first += Chunk)
        {
            warmUpValues ??= new double[Chunk * model.Sites.Count];
            FillStationaryPart(first, warmUpValues, Chunk, SeasonsFrom(first, Math.Min(Chunk, -first)));
        }
    }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        FillStationaryPart(Position, flows, stride, seasons);
        for (int site = 0; site < setup.Processes.Length; site++)
        {
            var process = setup.Processes[site];
            var values = flows.Slice(site * stride, seasons.Length);
            if (process.Drift != 0)
            {
                foreach (ref double value in values)
                    value += process.Drift;
            }

            var integrator = setup.Integrators[site];
            if (integrator.Order > 0)
                integrator.Colour(values, setup.IntegratorState(State, site));
            OutOfRange += process.Marginal.ToFlows(values, seasons);
        }
    }

    private void FillStationaryPart(long first, Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        innovations.Fill(Streams, first, values, stride, seasons);
        for (int site = 0; site < setup.Filters.Length; site++)
        {
            var ofSite = values.Slice(site * stride, seasons.Length);
            setup.Filters[site].Colour(ofSite, setup.FilterState(State, site), setup.Processes[site].NoiseSd);
        }
    }
}
