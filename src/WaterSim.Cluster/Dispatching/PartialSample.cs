using WaterSim.Cluster.Coordination;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Dispatching;

/// <summary>The statistics of a request's replications before <paramref name="Next"/>.</summary>
/// <param name="Failure">Set if the model failed on a later one.</param>
[Immutable]
internal sealed record PartialSample(long Next, Sample Sample, Failure? Failure = null);
