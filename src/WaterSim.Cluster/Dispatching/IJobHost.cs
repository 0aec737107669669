using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Dispatching;

/// <summary>Runs a kind of job on grains of its own instead of on one stream.</summary>
internal interface IJobHost
{
    bool Hosts(Job job);

    /// <summary>
    /// Does a slice of the job, with the bits that <see cref="Job.Continue"/> would give. What is returned goes into
    /// the study's checkpoint. After a lost silo it is called again with the same job. A model's fault is a
    /// <c>StudyFailedException</c>.
    /// </summary>
    Task<JobProgress> ContinueAsync(string study, Job job, CancellationToken cancellation);

    /// <summary>The simulated year that the job has reached, for progress and telemetry.</summary>
    int? Year(Job job) => null;
}
