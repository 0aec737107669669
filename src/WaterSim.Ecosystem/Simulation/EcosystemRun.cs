using System.Text.Json;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Ecosystem.Actors;

namespace WaterSim.Ecosystem.Simulation;

/// <summary>One path step by step, or whole replications a block at a time.</summary>
internal sealed class EcosystemRun(EcosystemModel model) : IRun
{
    // Enough paths to hide the cost of the actors' calls, and few enough to stay in the cache.
    private const int PathsPerBlock = 20;

    private readonly PathBlock block = new(model.Economy, PathsPerBlock, Recording.Totals);
    private Replica replica;
    private int observed;

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        (replica, observed) = (new Replica(parameters.ToArray(), streams), 0);
        block.Start([replica]);
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        replica = replica with { Parameters = parameters.ToArray() };
        block.Authority.SetParameters(0, replica.Parameters);
    }

    public void Advance(long steps)
    {
        for (long t = 0; t < steps; t++)
            block.Step();
    }

    public void Observe(Span<double> outputs)
    {
        model.Observe(block.Ledgers, 0, block.Authority.Step - observed, replica.Parameters, outputs);
        observed = block.Authority.Step;
        foreach (var ledger in block.Ledgers)
            ledger.Clear();
    }

    public byte[] Save() => JsonSerializer.SerializeToUtf8Bytes(new SavedRun(observed, block.Save()));

    public void Restore(byte[] saved)
    {
        (observed, byte[][] actors) = JsonSerializer.Deserialize<SavedRun>(saved)!;
        block.Start([replica], actors);
    }

    public void Replicate(ModelInfo info, ReadOnlySpan<Replica> replicas, Span<double> observations)
    {
        int width = info.Outputs.Count;
        for (int first = 0; first < replicas.Length; first += PathsPerBlock)
        {
            var paths = replicas.Slice(first, Math.Min(PathsPerBlock, replicas.Length - first));
            block.Start(paths);
            Advance(info.Steps);
            for (int path = 0; path < paths.Length; path++)
                model.Observe(
                    block.Ledgers,
                    path,
                    (int)info.Steps,
                    paths[path].Parameters,
                    observations.Slice((first + path) * width, width)
                );
        }
    }

    private sealed record SavedRun(int Observed, byte[][] Actors);
}
