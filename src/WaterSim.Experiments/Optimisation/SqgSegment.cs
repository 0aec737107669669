using WaterSim.Core.Models;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// All of one search's threads in one place, until round <paramref name="Until"/>. The outcome is a
/// <see cref="SqgSegmentOutcome"/>.
/// </summary>
[Stored("sqg-leg")]
internal sealed record SqgSegment(SqgSettings Settings, SqgState State, long Until) : Job
{
    private const double StepsBetweenPauses = 4096;

    public override double StepsLeft(IModel model) =>
        (Until - State.Round) * Settings.Threads * Settings.ModelSteps(model.Info);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        var state = State.Copy();
        state.Fault = ModelFault.Catch<ModelFault?>(
            fault => fault,
            () =>
            {
                Run(simulator, state, pause);
                return null;
            }
        );
        return state.Round < Until && state.Fault is null
            ? JobProgress.Paused(this with { State = state })
            : JobProgress.Done(new SqgSegmentOutcome(state));
    }

    private void Run(Simulator simulator, SqgState state, Func<bool> pause)
    {
        var (sqg, thread, info) = (
            new Sqg(Settings, state),
            PerturbationThread.Of(Settings, state),
            simulator.Model.Info
        );
        IRun?[] runs =
        [
            .. sqg.Parameters.Select((parameters, i) => thread.Open(simulator, i, parameters, state.Runs[i])),
        ];
        double[][] observed = [.. runs.Select(_ => new double[info.Outputs.Count])];
        long between =
            Settings.Replications > 0
                ? 1
                : (long)Math.Ceiling(StepsBetweenPauses / Settings.StepsPerRound / runs.Length);
        do
        {
            for (long end = Math.Min(Until, state.Round + between); state.Round < end; )
            {
                for (int i = 0; i < runs.Length; i++)
                {
                    thread.Observe(simulator, runs[i], sqg.Parameters[i], state.Round, observed[i]);
                    thread.RequireFinite(simulator, Settings.Goals, sqg.Parameters[i], observed[i]);
                }

                sqg.Accept(observed);
            }
        } while (state.Round < Until && !pause());

        for (int i = 0; i < runs.Length; i++)
            state.Runs[i] = runs[i]?.Save();
    }
}

[Stored("sqg-travelled")]
internal sealed record SqgSegmentOutcome(SqgState State) : Outcome;
