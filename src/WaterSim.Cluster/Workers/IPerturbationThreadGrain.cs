namespace WaterSim.Cluster.Workers;

/// <summary>
/// One of an optimisation's simulations. Each round's state goes back to the coordinator, whose checkpoint covers all
/// threads at one instant.
/// </summary>
[Alias("perturbation-thread")]
internal interface IPerturbationThreadGrain : IWorkRequestGrain;
