using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// Runs a <see cref="NetworkModel"/>: step by step in one lane, or whole replications in all the lanes at once.
/// </summary>
internal sealed class NetworkRun(NetworkModel model) : IRun
{
    private const int MaxLanes = LaneInterpreter.MaxLanes;

    // Each is made when it is first needed.
    private LaneSimulation Lone => field ??= new(model.Program, model.Flows, lanes: 1);

    private LaneSimulation WithOwnFlows => field ??= new(model.Program, model.Flows, MaxLanes);

    private LaneSimulation WithCommonFlows => field ??= new(model.Program, model.Flows, MaxLanes, isCommon: true);

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams) => Lone.Start(parameters, streams);

    public void SetParameters(ReadOnlySpan<double> parameters) => Lone.SetParameters(parameters);

    public void Advance(long steps) => Lone.Advance(steps);

    public void Observe(Span<double> outputs) => Lone.Observe(outputs);

    public byte[] Save()
    {
        using var saved = new MemoryStream();
        using var writer = new BinaryWriter(saved);
        Lone.Save(writer);
        return saved.ToArray();
    }

    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        Lone.Restore(reader);
    }

    public void Replicate(ModelInfo info, ReadOnlySpan<Replica> replicas, Span<double> observations)
    {
        var simulation = !info.IsRandom || BeginWithSameFlows(replicas) ? WithCommonFlows : WithOwnFlows;
        int width = info.Outputs.Count;
        for (int first = 0; first < replicas.Length; first += MaxLanes)
        {
            int count = Math.Min(MaxLanes, replicas.Length - first);
            var rows = observations.Slice(first * width, count * width);
            simulation.Start(replicas.Slice(first, count));
            if (info.WarmupSteps > 0)
            {
                simulation.Advance(info.WarmupSteps);
                simulation.Observe(rows);
            }

            simulation.Advance(info.Steps);
            simulation.Observe(rows);
            model.CheckObjectives(rows);
        }
    }

    private static bool BeginWithSameFlows(ReadOnlySpan<Replica> replicas)
    {
        if (replicas.Length < 2)
            return false;
        var first = replicas[0].Streams;
        return first.Common && first.Replication == replicas[1].Streams.Replication;
    }
}
