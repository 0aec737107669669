namespace WaterSim.Cluster.Ecosystems;

/// <summary>
/// The authority's news of a step. It stays within one silo, and this wrapper tells Orleans not to copy it.
/// </summary>
[Immutable]
internal sealed record StepAnnouncement<T>(T News);
