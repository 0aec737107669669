using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>
/// One block of an alternative's paths, from <paramref name="First"/> on. The outcome is an <see cref="PathSummary"/>.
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

    public Replica[] Replicas() =>
        [
            .. Enumerable
                .Range(0, Paths)
                .Select(path => new Replica(
                    Parameters,
                    new RandomStreams(Key, Alternative, First + path, Common: true)
                )),
        ];

    /// <summary>A block pauses only there.</summary>
    public bool IsBetweenYears(int step) => step % StepsPerYear == 0;

    public override double StepsLeft(IModel model) => (double)Paths * (model.Info.Steps - Step);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        var model = (EcosystemModel)simulator.Model;
        var block = new PathBlock(model.Economy, Paths, Recording.Years);
        block.Start(Replicas(), Saved);
        do block.Step();
        while (block.Authority.Step < model.Info.Steps && !(IsBetweenYears(block.Authority.Step) && pause()));
        return block.Authority.Step < model.Info.Steps
            ? PausedAt(block.Authority.Step, block.Save())
            : Finished(block.Ledgers, simulator);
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
        foreach (var (path, replica) in Replicas().Index())
        {
            model.Observe(ledgers, path, model.Economy.Steps, Parameters, row);
            simulator.RequireFinite(replica, row);
            for (int i = 0; i < row.Length; i++)
                outputs[i] = outputs[i].Add(row[i]);
        }

        double[] sketches = new double[model.Summarised.Length * model.Economy.Years * QuantileSketch.Size];
        for (int year = 0, at = 0; year < model.Economy.Years; year++)
        {
            foreach (var ledger in ledgers)
            {
                int length = ledger.Years.Length / model.Economy.Years;
                ledger.Years.Slice(year * length, length).CopyTo(sketches.AsSpan(at));
                at += length;
            }
        }

        return JobProgress.Done(new PathSummary(outputs, sketches));
    }
}
