namespace WaterSim.Experiments.RunLength;

/// <summary>How to get more data once the pilot's replications prove too few.</summary>
internal enum ReplicationExtension
{
    /// <summary>Run every replication on (Fishman's Eq. 11).</summary>
    All,

    /// <summary>Run the last one on (Eq. 12).</summary>
    One,

    /// <summary>Add replications of the same length.</summary>
    None,
}
