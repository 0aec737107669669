using WaterSim.Core.Models;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// One round of one thread, on a grain of its own. The outcome is a <see cref="ThreadObservation"/> or a
/// <see cref="ModelFault"/>.
/// </summary>
/// <param name="Name">The same in every round of the thread.</param>
/// <param name="Saved">The thread's long run, as the round before left it.</param>
[Stored("sqg-thread-round")]
internal sealed record ThreadRound(
    string Name,
    PerturbationThread Simulation,
    double[] Parameters,
    long Round,
    byte[]? Saved
) : Job
{
    public override string Thread => Name;

    public override double StepsLeft(IModel model) => Simulation.ModelStepsPerRound(model.Info);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        try
        {
            var run = Simulation.Resume(simulator, Parameters, Saved, slot: 0);
            var outputs = new double[simulator.Model.Info.Outputs.Count];
            Simulation.Observe(simulator, run, Parameters, Round, outputs);
            return JobProgress.Done(new ThreadObservation(outputs, run?.Save()));
        }
        catch (ReplicationException exception) when (ModelFault.Of(exception) is { } fault)
        {
            return JobProgress.Done(fault);
        }
    }
}

/// <summary>A thread's outputs over one round, and its long run at the end of it.</summary>
[Stored("sqg-thread-observation")]
internal sealed record ThreadObservation(double[] Outputs, byte[]? Saved) : Outcome;
