using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Does a work request on this silo's compute threads. A model's fault comes back as a value, so that it is not
/// mistaken for a lost silo and retried.
/// </summary>
internal sealed class WorkRequestRunner(
    PlanCache plans,
    ComputePool compute,
    WorkerSettings settings,
    Instruments instruments
)
{
    public async Task<WorkResult> RunAsync(WorkRequest request, CancellationToken cancellation)
    {
        try
        {
            var study = await plans.GetAsync(request.Study);
            return await compute.RunAsync(request.Study, () => RunTimed(study, request, cancellation), cancellation);
        }
        catch (InputException exception)
        {
            // This silo cannot build the model: its operator has not registered the program, say.
            return new WorkResult { Failure = Failure.Of(exception, null) };
        }
    }

    private WorkResult RunTimed(LoadedStudy study, WorkRequest request, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            var result = study.Simulate(simulator => Run(simulator, request, cancellation));
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            instruments.ComputeSeconds.Add(seconds);
            return result with { Seconds = seconds };
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            return new WorkResult { Failure = Failure.Of(exception, study.Plan) };
        }
    }

    private WorkResult Run(Simulator simulator, WorkRequest request, CancellationToken cancellation) =>
        request switch
        {
            { Job: { } job } => new() { Progress = RunSlice(simulator, job, cancellation) },
            { Whole: { } whole } => new() { Samples = SamplesOf(simulator, whole, cancellation) },
            { Part: { } part } => new() { Observations = simulator.Observe([part], cancellation)[0] },
            _ => throw new ArgumentException("The request holds no work.", nameof(request)),
        };

    private JobProgress RunSlice(Simulator simulator, Job job, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        return job.Continue(simulator, ShouldPause);

        bool ShouldPause() =>
            cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(start) > settings.JobSlice;
    }

    private static Sample[] SamplesOf(Simulator simulator, Replications[] requests, CancellationToken cancellation)
    {
        double[][] observations = simulator.Observe(requests, cancellation);
        var samples = new Sample[requests.Length];
        for (int i = 0; i < requests.Length; i++)
        {
            samples[i] = requests[i].EmptySample(simulator.Model.Info.Outputs.Count);
            requests[i].Fold(samples[i], observations[i]);
        }

        return samples;
    }
}
