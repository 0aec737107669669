using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// A trace of a <see cref="PeriodicModel"/>: innovations, the autoregression, and each site's marginal.
/// </summary>
internal sealed class PeriodicTrace(
    PeriodicModel model,
    StepCalendar calendar,
    InnovationGenerator innovations,
    PeriodicTraceSetup setup
) : GeneratedTrace(calendar, setup.StateSize, isSeasonal: true)
{
    private readonly PeriodicProcess[] processes = [.. model.Processes];
    private readonly double[] warmUpScores = new double[setup.WarmUpSteps > 0 ? Chunk * model.Sites.Count : 0];

    protected override void Begin()
    {
        setup.ObservedState.CopyTo(State, 0);
        setup.StationaryState?.Draw(Streams, State);
        for (int first = -setup.WarmUpSteps; first < 0; first += Chunk)
            FillScores(first, warmUpScores, Chunk, SeasonsFrom(first, Math.Min(Chunk, -first)));
    }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        FillScores(Position, flows, stride, seasons);
        for (int site = 0; site < processes.Length; site++)
            OutOfRange += processes[site].Marginal.ToFlows(flows.Slice(site * stride, seasons.Length), seasons);
    }

    private void FillScores(long first, Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        innovations.Fill(Streams, first, values, stride, seasons);
        for (int site = 0; site < processes.Length; site++)
            processes[site].Colour(values.Slice(site * stride, seasons.Length), setup.StateOf(State, site), seasons);
    }
}
