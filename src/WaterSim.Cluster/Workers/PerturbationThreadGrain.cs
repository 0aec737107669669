using Orleans.Concurrency;

namespace WaterSim.Cluster.Workers;

/// <summary>Runs the slices of one of an optimisation's simulations.</summary>
[Reentrant, SiloPlacement, GrainType("perturbation-thread")]
internal sealed class PerturbationThreadGrain(WorkRequestRunner runner, TimeProvider time)
    : WorkRequestGrain(runner, time),
        IPerturbationThreadGrain;
