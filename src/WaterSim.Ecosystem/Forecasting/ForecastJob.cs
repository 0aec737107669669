using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>One block of an alternative's paths, from <paramref name="First"/> on. The outcome is an <see cref="Outlook"/>.</summary>
/// <param name="Key">From <see cref="Seeds.Derive"/>. All alternatives meet the same random numbers.</param>
[Stored("forecast-block")]
internal sealed record ForecastJob(int Alternative, double[] Parameters, ulong Key, long First, int Paths, int StepsPerYear) : Job
{
    /// <summary>The next step.</summary>
    public int Step { get; init; }

    /// <summary>Each actor's state before it, the authority's first; null before the first step.</summary>
    public byte[][]? Saved { get; init; }

    public Replica[] Replicas() => [.. Enumerable.Range(0, Paths).Select(path => new Replica(Parameters, new RandomStreams(Key, Alternative, First + path, Common: true)))];

    public override double StepsLeft(IModel model) => (double)Paths * (model.Info.Steps - Step);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        var model = (EcosystemModel)simulator.Model;
        var block = new Block(model.Economy, Paths, Recording.Years);
        block.Start(Replicas(), Saved);
        do
            block.Step();
        while (block.Authority.Step < model.Info.Steps && !pause());
        return After(block.Authority.Step, block.Save(), simulator);
    }

    /// <summary>What the job has come to when its actors have reached a step.</summary>
    /// <exception cref="ReplicationException">An output is not finite.</exception>
    public JobProgress After(int step, byte[][] saved, Simulator simulator)
    {
        var model = (EcosystemModel)simulator.Model;
        if (step < model.Info.Steps)
            return JobProgress.Paused(this with { Step = step, Saved = saved });

        Ledger[] ledgers = [.. saved.Select((actor, i) => Actor.LedgerIn(actor, model.NewLedger(i, Paths)))];
        var outputs = new Moments[model.Info.Outputs.Count];
        double[] row = new double[outputs.Length];
        foreach (var (path, replica) in Replicas().Index())
        {
            model.Observe(ledgers, path, step, Parameters, row);
            simulator.RequireFinite(replica, row);
            for (int i = 0; i < row.Length; i++)
                outputs[i] = outputs[i].Add(row[i]);
        }

        List<double> sketches = new(model.Summarised.Length * model.Economy.Years * Sketch.Size);
        for (int year = 0; year < model.Economy.Years; year++)
        {
            foreach (var ledger in ledgers)
                sketches.AddRange(ledger.Years.Slice(year * ledger.Years.Length / model.Economy.Years, ledger.Years.Length / model.Economy.Years));
        }

        return JobProgress.Done(new Outlook(outputs, [.. sketches]));
    }
}

/// <summary>What some paths show. Its size does not depend on how many they are.</summary>
/// <param name="Outputs">Over whole paths.</param>
/// <param name="Sketches">By year, and then by <see cref="EcosystemModel.Summarised"/>.</param>
[Stored("forecast-outlook")]
internal sealed record Outlook(Moments[] Outputs, [property: JsonConverter(typeof(PackedDoubles))] double[] Sketches) : Outcome
{
    /// <summary>Rounding depends on the order, so merge in a fixed one.</summary>
    public Outlook Merge(Outlook other)
    {
        double share = (double)other.Outputs[0].Count / (Outputs[0].Count + other.Outputs[0].Count);
        double[] merged = [.. Sketches];
        for (int at = 0; at < merged.Length; at += Sketch.Size)
            Sketch.Merge(merged.AsSpan(at, Sketch.Size), other.Sketches.AsSpan(at, Sketch.Size), share);
        return new Outlook([.. Outputs.Zip(other.Outputs, (own, more) => own.Merge(more))], merged);
    }
}
