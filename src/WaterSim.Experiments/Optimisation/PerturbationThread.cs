using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Steps 2a to 2c: one of a search's simulations. It keeps its own state for the whole search, and meets the same
/// random numbers as the others.
/// </summary>
/// <param name="Replications">In a round; zero for time steps of one long run.</param>
internal readonly record struct PerturbationThread(ulong Key, long StepsPerRound, int Replications)
{
    public static PerturbationThread Of(SqgSettings settings, SqgState state) =>
        new(state.Key, settings.StepsPerRound, (int)(settings.Replications * settings.StepsPerRound));

    /// <summary>Takes up the thread's long run; null where steps are replications.</summary>
    public IRun? Open(Simulator simulator, int slot, double[] parameters, byte[]? saved)
    {
        if (Replications > 0)
            return null;
        var replica = Replica(parameters);
        return simulator.Blame(replica, () =>
        {
            var run = simulator.Run(slot);
            run.Start(parameters, replica.Streams);
            if (saved is not null)
                run.Restore(saved);
            return run;
        });
    }

    /// <summary>Simulates one round, and writes its outputs.</summary>
    /// <exception cref="ReplicationException">The model failed.</exception>
    public void Observe(Simulator simulator, IRun? run, double[] parameters, long round, double[] outputs)
    {
        if (run is null)
        {
            var sample = (Sample)
                simulator.Perform(
                    new Replications(0, [.. parameters], Key, true, round * Replications, (round + 1) * Replications)
                );
            for (int i = 0; i < outputs.Length; i++)
                outputs[i] = sample.Outputs[i].Mean;
            return;
        }

        // Simulator.Blame would allocate, and this runs millions of times.
        try
        {
            run.SetParameters(parameters);
            run.Advance(StepsPerRound);
            run.Observe(outputs);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            simulator.Dispose();
            throw new ReplicationException(Replica(parameters), exception);
        }
    }

    public Replica Replica(double[] parameters) => new(parameters, new RandomStreams(Key, 0, 0, Common: true));

    /// <summary>Only the goals count: another output, a ratio say, may be undefined over so short a period.</summary>
    /// <exception cref="ReplicationException">A goal is infinite or NaN.</exception>
    public void RequireFinite(Simulator simulator, Goal[] goals, double[] parameters, double[] outputs)
    {
        foreach (var goal in goals)
        {
            if (!double.IsFinite(outputs[goal.Output]))
                simulator.RequireFinite(
                    Replica(parameters),
                    [.. outputs.Select((value, i) => i == goal.Output ? value : 0)]
                );
        }
    }
}
