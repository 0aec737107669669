using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>Steps 2a to 2c: one of a search's simulations. It keeps its own state for the whole search, and meets the same random numbers as the others.</summary>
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
            var sample = (Sample)simulator.Perform(new Replications(0, [.. parameters], Key, true, round * Replications, (round + 1) * Replications));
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
                simulator.RequireFinite(Replica(parameters), [.. outputs.Select((value, i) => i == goal.Output ? value : 0)]);
        }
    }
}

/// <summary>All of one search's threads in one place, until round <paramref name="Until"/>. The outcome is a <see cref="Travelled"/>.</summary>
[Stored("sqg-leg")]
internal sealed record Leg(SqgSettings Settings, SqgState State, long Until) : Job
{
    private const double StepsBetweenPauses = 4096;

    public override double StepsLeft(IModel model) => (Until - State.Round) * Settings.Threads * Settings.ModelSteps(model.Info);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        var state = State.Copy();
        state.Fault = Fault.Catch<Fault?>(fault => fault, () =>
        {
            Run(simulator, state, pause);
            return null;
        });
        return state.Round < Until && state.Fault is null ? JobProgress.Paused(this with { State = state }) : JobProgress.Done(new Travelled(state));
    }

    private void Run(Simulator simulator, SqgState state, Func<bool> pause)
    {
        var (sqg, thread, info) = (new Sqg(Settings, state), PerturbationThread.Of(Settings, state), simulator.Model.Info);
        IRun?[] runs = [.. sqg.Parameters.Select((parameters, i) => thread.Open(simulator, i, parameters, state.Runs[i]))];
        double[][] observed = [.. runs.Select(_ => new double[info.Outputs.Count])];
        long between = Settings.Replications > 0 ? 1 : (long)Math.Ceiling(StepsBetweenPauses / Settings.StepsPerRound / runs.Length);
        do
        {
            for (long end = Math.Min(Until, state.Round + between); state.Round < end; sqg.Accept(observed))
            {
                for (int i = 0; i < runs.Length; i++)
                {
                    thread.Observe(simulator, runs[i], sqg.Parameters[i], state.Round, observed[i]);
                    thread.RequireFinite(simulator, Settings.Goals, sqg.Parameters[i], observed[i]);
                }
            }
        }
        while (state.Round < Until && !pause());

        for (int i = 0; i < runs.Length; i++)
            state.Runs[i] = runs[i]?.Save();
    }
}

[Stored("sqg-travelled")]
internal sealed record Travelled(SqgState State) : Outcome;

/// <summary>One round of one thread, on a grain of its own. The outcome is a <see cref="ThreadObservation"/> or a <see cref="Fault"/>.</summary>
[Stored("sqg-thread-round")]
internal sealed record ThreadRound(string Name, PerturbationThread Simulation, Goal[] Goals, double[] Parameters, long Round, byte[]? Saved) : Job
{
    public override string Thread => Name;

    public override double StepsLeft(IModel model) =>
        Simulation.Replications > 0 ? (double)Simulation.Replications * (model.Info.WarmupSteps + model.Info.Steps) : Simulation.StepsPerRound;

    public override JobProgress Continue(Simulator simulator, Func<bool> pause) => JobProgress.Done(Fault.Catch<Outcome>(fault => fault, () =>
    {
        var run = Simulation.Open(simulator, 0, Parameters, Saved);
        var outputs = new double[simulator.Model.Info.Outputs.Count];
        Simulation.Observe(simulator, run, Parameters, Round, outputs);
        Simulation.RequireFinite(simulator, Goals, Parameters, outputs);
        return new ThreadObservation(outputs, run?.Save());
    }));
}

[Stored("sqg-thread-observation")]
internal sealed record ThreadObservation(double[] Outputs, byte[]? Saved) : Outcome;
