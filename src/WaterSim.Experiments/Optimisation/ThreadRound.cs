using WaterSim.Core.Models;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// One round of one thread, on a grain of its own. The outcome is a <see cref="ThreadObservation"/> or a
/// <see cref="ModelFault"/>.
/// </summary>
[Stored("sqg-thread-round")]
internal sealed record ThreadRound(
    string Name,
    PerturbationThread Simulation,
    Goal[] Goals,
    double[] Parameters,
    long Round,
    byte[]? Saved
) : Job
{
    public override string Thread => Name;

    public override double StepsLeft(IModel model) =>
        Simulation.Replications > 0 ? Simulation.Replications * model.Info.StepsEach() : Simulation.StepsPerRound;

    public override JobProgress Continue(Simulator simulator, Func<bool> pause) =>
        JobProgress.Done(
            ModelFault.Catch<Outcome>(
                fault => fault,
                () =>
                {
                    var run = Simulation.Open(simulator, 0, Parameters, Saved);
                    var outputs = new double[simulator.Model.Info.Outputs.Count];
                    Simulation.Observe(simulator, run, Parameters, Round, outputs);
                    Simulation.RequireFinite(simulator, Goals, Parameters, outputs);
                    return new ThreadObservation(outputs, run?.Save());
                }
            )
        );
}

[Stored("sqg-thread-observation")]
internal sealed record ThreadObservation(double[] Outputs, byte[]? Saved) : Outcome;
