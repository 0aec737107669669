using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

internal sealed class PeriodicTrace(
    PeriodicModel model,
    StepCalendar calendar,
    InnovationGenerator shocks,
    PeriodicTraceSetup setting
) : GeneratedTrace(calendar, setting.Known.Length, isSeasonal: true)
{
    private readonly PeriodicProcess[] processes = [.. model.Processes];
    private readonly double[] earlier = new double[setting.EarlierShocks > 0 ? Chunk * model.Sites.Count : 0];

    protected override void Begin()
    {
        setting.Known.CopyTo(State, 0);
        setting.Exact?.Draw(Streams, State);
        for (int first = -setting.EarlierShocks; first < 0; first += Chunk)
            FillScores(first, earlier, Chunk, SeasonsFrom(first, Math.Min(Chunk, -first)));
    }

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        FillScores(Position, flows, stride, seasons);
        for (int s = 0; s < processes.Length; s++)
            OutOfRange += processes[s].Marginal.ToFlows(flows.Slice(s * stride, seasons.Length), seasons);
    }

    private void FillScores(long first, Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        shocks.Fill(Streams, first, values, stride, seasons);
        for (int s = 0; s < processes.Length; s++)
            processes[s]
                .Colour(
                    values.Slice(s * stride, seasons.Length),
                    State.AsSpan(setting.Offsets[s], processes[s].StateSize),
                    seasons
                );
    }
}
