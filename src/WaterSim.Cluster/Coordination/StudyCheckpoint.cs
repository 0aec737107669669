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
    /// A <see cref="ProcedurePosition"/> as JSON; null before the first checkpoint and after the last.
    /// </summary>
    public byte[]? Position { get; init; }
}
