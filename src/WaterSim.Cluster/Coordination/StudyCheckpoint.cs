using WaterSim.Cluster.Workers;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Coordination;

/// <summary>All that is stored of a study while it runs. It is one record, so it is always consistent.</summary>
internal sealed record StudyCheckpoint
{
    public StudyStatus? Status { get; init; }

    /// <summary>
    /// The release that wrote <see cref="Position"/>. Another starts the study again, since it would not reach the same
    /// bits.
    /// </summary>
    public string? Release { get; init; }

    /// <summary>
    /// A <see cref="Coordination.ProcedurePosition"/> as JSON; null before the first checkpoint and after the last.
    /// </summary>
    public byte[]? Position { get; init; }
}

/// <summary>
/// The procedure as it was when it asked for the current round, and what has been done of that round.
/// </summary>
internal sealed record ProcedurePosition(
    Procedure Procedure,
    RoundProgress Round,
    double StepsBefore,
    long ReplicationsBefore
);

/// <summary>Each map is by place in the round's work.</summary>
internal sealed record RoundProgress(
    Dictionary<int, Outcome> Done,
    Dictionary<int, Job> Paused,
    Dictionary<int, PartialSample> Partial,
    TimeSpan Elapsed
)
{
    public static RoundProgress None() => new([], [], [], TimeSpan.Zero);
}
