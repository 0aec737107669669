using Orleans.Concurrency;

namespace WaterSim.Cluster.Workers;

[Reentrant, SiloPlacement, GrainType("perturbation-thread")]
internal sealed class PerturbationThreadGrain(WorkRequestRunner runner)
    : WorkRequestGrain(runner),
        IPerturbationThreadGrain;
