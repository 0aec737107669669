using WaterSim.Core.Models;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Runs all of one search's threads in one place, until <paramref name="Until"/> rounds are complete. The outcome is a
/// <see cref="SqgSegmentOutcome"/>.
/// </summary>
[Stored("sqg-leg")]
internal sealed record SqgSegment(SqgSettings Settings, SqgState State, long Until) : Job
{
    private const double StepsBetweenPauses = 4096;

    public override double StepsLeft(IModel model) => (Until - State.Round) * Settings.ModelStepsPerRound(model.Info);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        var state = State.Copy();
        try
        {
            Advance(state, simulator, pause);
        }
        catch (ReplicationException exception) when (ModelFault.Of(exception) is { } fault)
        {
            state.Fault = fault;
        }

        bool isOver = state.Round >= Until || state.Fault is not null;
        return isOver
            ? JobProgress.Done(new SqgSegmentOutcome(state))
            : JobProgress.Paused(this with { State = state });
    }

    private void Advance(SqgState state, Simulator simulator, Func<bool> pause)
    {
        var sqg = new Sqg(Settings, state);
        var thread = PerturbationThread.Of(Settings, state);
        var runs = new IRun?[Settings.Threads];
        for (int i = 0; i < runs.Length; i++)
            runs[i] = thread.Resume(simulator, sqg.Parameters[i], state.SavedRuns[i], slot: i);
        double[][] observed = [.. runs.Select(_ => new double[simulator.Model.Info.Outputs.Count])];

        long roundsBetweenPauses = RoundsBetweenPauses();
        do
        {
            long end = Math.Min(Until, state.Round + roundsBetweenPauses);
            while (state.Round < end)
            {
                for (int i = 0; i < runs.Length; i++)
                    thread.Observe(simulator, runs[i], sqg.Parameters[i], state.Round, observed[i]);
                sqg.Accept(observed);
            }
        } while (state.Round < Until && !pause());

        for (int i = 0; i < runs.Length; i++)
            state.SavedRuns[i] = runs[i]?.Save();
    }

    private long RoundsBetweenPauses() =>
        Settings.StepsAreReplications
            ? 1
            : (long)Math.Ceiling(StepsBetweenPauses / Settings.StepsPerRound / Settings.Threads);
}

/// <summary>Where a segment left its search.</summary>
[Stored("sqg-travelled")]
internal sealed record SqgSegmentOutcome(SqgState State) : Outcome;
