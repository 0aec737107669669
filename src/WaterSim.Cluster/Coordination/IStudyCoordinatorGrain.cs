using Orleans.Concurrency;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Coordination;

/// <summary>One study, by its identity. Any call revives it if it is unfinished.</summary>
[Alias("study-coordinator")]
internal interface IStudyCoordinatorGrain : IGrainWithStringKey
{
    /// <summary>
    /// Stores and starts the study, or resumes it if it had failed or was cancelled. Returns the reason if it is
    /// refused.
    /// </summary>
    [Alias("submit")]
    Task<Failure?> SubmitAsync([Immutable] StudyBundle bundle);

    /// <summary>Returns when the study ends, or after <paramref name="wait"/>.</summary>
    [Alias("status"), AlwaysInterleave]
    Task<StudyStatus> StatusAsync(TimeSpan wait);

    /// <summary>Stops work and keeps the checkpoint.</summary>
    [Alias("cancel")]
    Task CancelAsync();

    [Alias("delete")]
    Task DeleteAsync();
}
