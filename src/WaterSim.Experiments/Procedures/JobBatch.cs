using WaterSim.Core.Models;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// Jobs done one after another, so that they share a message. The outcome is a <see cref="JobBatchOutcome"/>.
/// </summary>
/// <param name="Jobs">Those not yet finished.</param>
/// <param name="Done">The outcomes of the jobs finished before a pause.</param>
[Stored("bundle")]
internal sealed record JobBatch(Job[] Jobs, Outcome[] Done) : Job
{
    /// <summary>
    /// The most jobs in a round: enough to keep a large cluster busy. Each job costs a message, which can be far more
    /// than its work.
    /// </summary>
    public const int MaxJobs = 1024;

    /// <summary>A round of too many jobs as fewer and longer ones; any other round as it is.</summary>
    public static IReadOnlyList<Work> Pack(IReadOnlyList<Work> round)
    {
        if (round.Count <= MaxJobs || !round.All(work => work is Job))
            return round;

        int jobsPerBatch = (round.Count + MaxJobs - 1) / MaxJobs;
        return [.. round.Cast<Job>().Chunk(jobsPerBatch).Select(jobs => new JobBatch(jobs, []))];
    }

    /// <summary>The outcomes of a round as it was before <see cref="Pack"/>.</summary>
    public static IReadOnlyList<Outcome> Unpack(IReadOnlyList<Outcome> outcomes)
    {
        bool wasPacked = outcomes is [JobBatchOutcome, ..];
        return wasPacked ? [.. outcomes.Cast<JobBatchOutcome>().SelectMany(batch => batch.Outcomes)] : outcomes;
    }

    public override double StepsLeft(IModel model) => Jobs.Sum(job => job.StepsLeft(model));

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        List<Outcome> done = [.. Done];
        for (int i = 0; i < Jobs.Length; i++)
        {
            if (i > 0 && pause())
                return JobProgress.Paused(new JobBatch(Jobs[i..], [.. done]));

            var progress = Jobs[i].Continue(simulator, pause);
            if (progress.Rest is { } rest)
                return JobProgress.Paused(new JobBatch([rest, .. Jobs[(i + 1)..]], [.. done]));

            // A job that has nothing left has an outcome.
            done.Add(progress.Outcome!);
        }

        return JobProgress.Done(new JobBatchOutcome([.. done]));
    }
}

/// <summary>The outcomes of a batch's jobs, in their order.</summary>
[Stored("bundled")]
internal sealed record JobBatchOutcome(Outcome[] Outcomes) : Outcome;
