using System.Text.Json;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Ecosystem.Accounts;

namespace WaterSim.Ecosystem.Simulation;

/// <summary>One path step by step, or whole replications a block at a time.</summary>
internal sealed class EcosystemRun(EcosystemModel model) : IRun
{
    // Enough paths to hide the cost of the actors' calls, and few enough to stay in the cache.
    private const int PathsPerBlock = 20;

    private readonly PathBlock block = new(model.Economy, PathsPerBlock, Recording.Totals);
    private Replica replica;
    private int stepsObserved;

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        replica = new Replica(parameters.ToArray(), streams);
        stepsObserved = 0;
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
        model.Observe(block.Ledgers, 0, block.Authority.Step - stepsObserved, replica.Parameters, outputs);
        stepsObserved = block.Authority.Step;
        foreach (var ledger in block.Ledgers)
            ledger.Clear();
    }

    public byte[] Save() => JsonSerializer.SerializeToUtf8Bytes(new SavedRun(stepsObserved, block.Save()));

    public void Restore(byte[] saved)
    {
        var run = JsonSerializer.Deserialize<SavedRun>(saved)!;
        stepsObserved = run.StepsObserved;
        block.Start([replica], run.Actors);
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
            {
                var outputs = observations.Slice((first + path) * width, width);
                model.Observe(block.Ledgers, path, (int)info.Steps, paths[path].Parameters, outputs);
            }
        }
    }

    private sealed record SavedRun(int StepsObserved, byte[][] Actors);
}
