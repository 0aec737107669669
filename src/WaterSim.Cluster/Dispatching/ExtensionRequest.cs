using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Dispatching;

/// <summary>Asks an alternative's grain to extend its sample to the end of a request.</summary>
/// <param name="Id">Tells a second call about the same work from new work.</param>
/// <param name="Known">The sample that the coordinator last saw, from which a new activation goes on.</param>
/// <param name="Share">
/// Replications in the round for each stream, so that a short round is cut finely enough to keep all busy.
/// </param>
[Immutable]
internal sealed record ExtensionRequest(Guid Id, string Study, Replications Request, PartialSample Known, double Share);
