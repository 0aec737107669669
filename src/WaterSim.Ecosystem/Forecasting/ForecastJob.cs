using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>
/// One block of an alternative's paths, from <paramref name="First"/> on. The outcome is a <see cref="PathSummary"/>.
/// </summary>
/// <param name="Key">From <see cref="Seeds.Derive"/>. All alternatives meet the same random numbers.</param>
[Stored("forecast-block")]
internal sealed record ForecastJob(
    int Alternative,
    double[] Parameters,
    ulong Key,
    long First,
    int Paths,
    int StepsPerYear
) : Job
{
    /// <summary>The next step.</summary>
    public int Step { get; init; }

    /// <summary>Each actor's state before it, the authority's first; null before the first step.</summary>
    public byte[][]? Saved { get; init; }

    public Replica[] Replicas() => [.. Enumerable.Range(0, Paths).Select(ReplicaOf)];

    /// <summary>A block pauses only between years.</summary>
    public bool MayPauseBefore(int step) => step % StepsPerYear == 0;

    public override double StepsLeft(IModel model) => (double)Paths * (model.Info.Steps - Step);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        var model = (EcosystemModel)simulator.Model;
        var block = new PathBlock(model.Economy, Paths, Recording.Years);
        block.Start(Replicas(), Saved);
        while (true)
        {
            block.Step();
            int next = block.Authority.Step;
            if (next >= model.Info.Steps)
                return Finished(block.Ledgers, simulator);
            if (MayPauseBefore(next) && pause())
                return PausedAt(next, block.Save());
        }
    }

    public JobProgress PausedAt(int step, byte[][] saved) =>
        JobProgress.Paused(this with { Step = step, Saved = saved });

    /// <param name="ledgers">By actor, after the last step.</param>
    /// <exception cref="ReplicationException">An output is not finite.</exception>
    public JobProgress Finished(ActorLedger[] ledgers, Simulator simulator)
    {
        var model = (EcosystemModel)simulator.Model;
        var outputs = new Moments[model.Info.Outputs.Count];
        double[] row = new double[outputs.Length];
        for (int path = 0; path < Paths; path++)
        {
            model.Observe(ledgers, path, model.Economy.Steps, Parameters, row);
            simulator.RequireFinite(ReplicaOf(path), row);
            for (int i = 0; i < row.Length; i++)
                outputs[i] = outputs[i].Add(row[i]);
        }

        return JobProgress.Done(new PathSummary(outputs, SketchesByYear(ledgers, model.Economy.Years)));
    }

    private Replica ReplicaOf(int path) =>
        new(Parameters, new RandomStreams(Key, Alternative, First + path, Common: true));

    /// <summary>Each year's sketches of all actors, one year after another.</summary>
    private static double[] SketchesByYear(ActorLedger[] ledgers, int years)
    {
        double[] sketches = new double[ledgers.Sum(ledger => ledger.Sketches.Length)];
        var unfilled = sketches.AsSpan();
        for (int year = 0; year < years; year++)
        {
            foreach (var ledger in ledgers)
            {
                int length = ledger.Sketches.Length / years;
                ledger.Sketches.Slice(year * length, length).CopyTo(unfilled);
                unfilled = unfilled[length..];
            }
        }

        return sketches;
    }
}
