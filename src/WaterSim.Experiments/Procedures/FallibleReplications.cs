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
    private const int ReplicationsBetweenPauses = 40;

    public override double StepsLeft(IModel model) => Request.StepsLeft(model);

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        try
        {
            return Replicate(simulator, pause);
        }
        catch (ReplicationException exception) when (ModelFault.Of(exception) is { } fault)
        {
            return JobProgress.Done(fault);
        }
    }

    private JobProgress Replicate(Simulator simulator, Func<bool> pause)
    {
        var sample = Observed?.Copy() ?? Request.EmptySample(simulator.Model.Info.Outputs.Count);
        foreach (var piece in Request.InPiecesOf(ReplicationsBetweenPauses))
        {
            bool hasProgressed = piece.From > Request.From;
            if (hasProgressed && pause())
                return JobProgress.Paused(new FallibleReplications(Request with { From = piece.From }, sample));

            Request.Fold(sample, simulator.Observe([piece])[0]);
        }

        return JobProgress.Done(sample);
    }
}
