using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Does an errand on this silo's compute threads. A model's fault comes back as a value, so that it is not mistaken for
/// a lost silo and retried.
/// </summary>
internal sealed class WorkRequestRunner(PlanCache plans, ComputePool compute, Instruments instruments)
{
    // Long enough to hide the cost of saving a job's runs, and short enough for other studies to get their turn.
    private static readonly TimeSpan JobSlice = TimeSpan.FromMilliseconds(150);

    public async Task<WorkResult> RunAsync(WorkRequest errand, CancellationToken cancellation)
    {
        try
        {
            var study = await plans.GetAsync(errand.Study);
            return await compute.RunAsync(errand.Study, () => Run(study, errand, cancellation), cancellation);
        }
        catch (InputException exception)
        {
            // This silo cannot build the model: its operator has not registered the program, say.
            return new WorkResult { Failure = Failure.Of(exception, null) };
        }
    }

    private WorkResult Run(LoadedStudy study, WorkRequest errand, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            var delivery = study.Simulate(simulator =>
                errand switch
                {
                    { Job: { } job } => new WorkResult
                    {
                        Progress = job.Continue(simulator, () =>
                            cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(start) > JobSlice
                        ),
                    },
                    { Whole: { } requests } => new WorkResult
                    {
                        Samples = [.. requests.Zip(simulator.Observe(requests, cancellation), Fold)],
                    },
                    _ => new WorkResult { Observations = simulator.Observe([errand.Part!], cancellation)[0] },
                }
            );
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            instruments.ComputeSeconds.Add(seconds);
            return delivery with { Seconds = seconds };
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            return new WorkResult { Failure = Failure.Of(exception, study.Plan) };
        }

        Sample Fold(Replications request, double[] observations)
        {
            var sample = request.EmptySample(study.Plan.Model.Info.Outputs.Count);
            request.Fold(sample, observations);
            return sample;
        }
    }
}
