using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Hipel and McLeod's Waterloo simulation procedures: innovations, the ARMA recursion, integration, and the inverse
/// transform.
/// </summary>
internal sealed class ArmaTrace(
    ArmaModel model,
    StepCalendar calendar,
    TraceOptions options,
    InnovationGenerator shocks,
    ArmaTraceSetup fitted
) : GeneratedTrace(calendar, fitted.Known.Length, model.Processes.Any(process => process.Marginal.IsSeasonal))
{
    private ArmaTraceSetup setting = fitted;
    private double[]? earlier;

    protected override void Begin()
    {
        // New parameters need new filters, so this is the one kind of start that allocates.
        if (options.ParameterUncertainty)
            setting = new ArmaTraceSetup(
                model,
                ParameterDraws.Of(model, shocks, Streams),
                Calendar,
                shocks.AreNormal,
                options.Initial
            );

        setting.Known.CopyTo(State, 0);
        setting.Exact?.Draw(Streams, State);
        for (int first = -setting.EarlierShocks; first < 0; first += Chunk)
        {
            earlier ??= new double[Chunk * model.Sites.Count];
            FillStationary(first, earlier, Chunk, SeasonsFrom(first, Math.Min(Chunk, -first)));
        }
    }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        FillStationary(Position, flows, stride, seasons);
        for (int s = 0; s < setting.Processes.Length; s++)
        {
            var process = setting.Processes[s];
            var values = flows.Slice(s * stride, seasons.Length);
            for (int t = 0; process.Drift != 0 && t < values.Length; t++)
                values[t] += process.Drift;
            if (setting.Integrators[s].Order > 0)
                setting.Integrators[s].Colour(values, State.AsSpan(setting.Offsets[s] + setting.Filters[s].StateSize));
            OutOfRange += process.Marginal.ToFlows(values, seasons);
        }
    }

    private void FillStationary(long first, Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        shocks.Fill(Streams, first, values, stride, seasons);
        for (int s = 0; s < setting.Filters.Length; s++)
            setting
                .Filters[s]
                .Colour(
                    values.Slice(s * stride, seasons.Length),
                    State.AsSpan(setting.Offsets[s]),
                    setting.Processes[s].NoiseSd
                );
    }
}
