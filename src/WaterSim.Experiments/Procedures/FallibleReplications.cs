using WaterSim.Core.Models;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// Replications at a point that the user never chose, where the model may be undefined. The outcome is a
/// <see cref="Sample"/> or a <see cref="ModelFault"/>.
/// </summary>
/// <param name="Observed">The replications made before a pause.</param>
[Stored("attempt")]
internal sealed record FallibleReplications(Replications Request, Sample? Observed = null) : Job
{
    private const int Batch = 40;

    public override double StepsLeft(IModel model) => Request.StepsLeft(model);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause) =>
        ModelFault.Catch(JobProgress.Done, () =>
        {
            var sample = Observed?.Copy() ?? Request.EmptySample(simulator.Model.Info.Outputs.Count);
            for (long from = Request.From; from < Request.To; from += Batch)
            {
                if (from > Request.From && pause())
                    return JobProgress.Paused(new FallibleReplications(Request with { From = from }, sample));
                Request.Fold(
                    sample,
                    simulator.Observe([Request with { From = from, To = Math.Min(Request.To, from + Batch) }])[0]
                );
            }

            return JobProgress.Done(sample);
        });
}
