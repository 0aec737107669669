using WaterSim.Core.Models;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// Jobs done one after another, so that they share a message. The outcome is a <see cref="JobBatchOutcome"/>.
/// </summary>
/// <param name="Done">The outcomes of the jobs finished before a pause.</param>
[Stored("bundle")]
internal sealed record JobBatch(Job[] Jobs, Outcome[] Done) : Job
{
    /// <summary>
    /// Enough to keep a large cluster busy. Each job costs a message, which can be far more than its work.
    /// </summary>
    public const int MaxJobs = 1024;

    /// <summary>A round of too many jobs as fewer and longer ones; any other round as it is.</summary>
    public static IReadOnlyList<Work> Pack(IReadOnlyList<Work> round) =>
        round.Count > MaxJobs && round.All(work => work is Job)
            ? [.. round.Cast<Job>().Chunk((round.Count + MaxJobs - 1) / MaxJobs).Select(jobs => new JobBatch(jobs, []))]
            : round;

    /// <summary>The outcomes of a round as it was before <see cref="Pack"/>.</summary>
    public static IReadOnlyList<Outcome> Unpack(IReadOnlyList<Outcome> outcomes) =>
        outcomes is [JobBatchOutcome, ..]
            ? [.. outcomes.Cast<JobBatchOutcome>().SelectMany(bundled => bundled.Outcomes)]
            : outcomes;

    public override double StepsLeft(IModel model) => Jobs.Sum(job => job.StepsLeft(model));

    public override JobProgress Continue(Simulator simulator, Func<bool> pause)
    {
        List<Outcome> done = [.. Done];
        for (int i = 0; i < Jobs.Length; i++)
        {
            if (i > 0 && pause())
                return JobProgress.Paused(new JobBatch(Jobs[i..], [.. done]));
            var (rest, outcome) = Jobs[i].Continue(simulator, pause);
            if (rest is not null)
                return JobProgress.Paused(new JobBatch([rest, .. Jobs[(i + 1)..]], [.. done]));
            done.Add(outcome!);
        }

        return JobProgress.Done(new JobBatchOutcome([.. done]));
    }
}

[Stored("bundled")]
internal sealed record JobBatchOutcome(Outcome[] Outcomes) : Outcome;
