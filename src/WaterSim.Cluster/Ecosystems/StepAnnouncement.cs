using WaterSim.Ecosystem.Actors;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>The authority's news of a step. It stays within one silo, and is never copied.</summary>
[Immutable]
internal sealed record StepAnnouncement(Conditions? Conditions = null, Clearing? Clearing = null);
