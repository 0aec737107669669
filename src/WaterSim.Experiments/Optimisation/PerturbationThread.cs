using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Gaivoronski's steps 2a to 2c: how each of a search's simulations makes one round's observation. A thread keeps its
/// own run for the whole search, and meets the same random numbers as the others.
/// </summary>
/// <param name="ReplicationsPerRound">Zero if steps are the time steps of one long run.</param>
internal sealed record PerturbationThread(ulong Key, Goal[] Goals, long StepsPerRound, int ReplicationsPerRound)
{
    private bool HasLongRun => ReplicationsPerRound == 0;

    public static PerturbationThread Of(SqgSettings settings, SqgState state)
    {
        int replicationsPerRound = (int)(settings.ReplicationsPerStep * settings.StepsPerRound);
        return new PerturbationThread(state.Key, settings.Goals, settings.StepsPerRound, replicationsPerRound);
    }

    public double ModelStepsPerRound(ModelInfo model) =>
        HasLongRun ? StepsPerRound : ReplicationsPerRound * model.StepsEach();

    /// <summary>Takes up the thread's long run; null where steps are replications.</summary>
    public IRun? Resume(Simulator simulator, double[] parameters, byte[]? saved, int slot)
    {
        if (!HasLongRun)
            return null;

        var replica = Replica(parameters);
        return simulator.AttributeFailuresTo(replica, () => simulator.Resume(replica, saved, slot));
    }

    /// <summary>Simulates one round, and writes its outputs.</summary>
    /// <param name="run">From <see cref="Resume"/>.</param>
    /// <exception cref="ReplicationException">The model failed, or a goal is infinite or NaN.</exception>
    public void Observe(Simulator simulator, IRun? run, double[] parameters, long round, double[] outputs)
    {
        if (run is null)
            Replicate(simulator, parameters, round, outputs);
        else
            Advance(simulator, run, parameters, outputs);

        // Only the goals count: another output, a ratio say, may be undefined over so short a period.
        foreach (var goal in Goals)
        {
            if (!double.IsFinite(outputs[goal.Output]))
                throw simulator.NotFinite(Replica(parameters), goal.Output, outputs[goal.Output]);
        }
    }

    private void Replicate(Simulator simulator, double[] parameters, long round, double[] outputs)
    {
        long from = round * ReplicationsPerRound;
        var request = new Replications(0, [.. parameters], Key, Common: true, from, from + ReplicationsPerRound);
        var sample = (Sample)simulator.Perform(request);
        for (int i = 0; i < outputs.Length; i++)
            outputs[i] = sample.Outputs[i].Mean;
    }

    private void Advance(Simulator simulator, IRun run, double[] parameters, double[] outputs)
    {
        // Simulator.AttributeFailuresTo would allocate, and this runs millions of times.
        try
        {
            run.SetParameters(parameters);
            run.Advance(StepsPerRound);
            run.Observe(outputs);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            simulator.DiscardRuns();
            throw new ReplicationException(Replica(parameters), exception);
        }
    }

    private Replica Replica(double[] parameters) => new(parameters, new RandomStreams(Key, 0, 0, Common: true));
}
