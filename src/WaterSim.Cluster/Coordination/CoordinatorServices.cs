using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Coordination;

/// <summary>What a coordinator needs to get work done.</summary>
internal sealed record CoordinatorServices(
    IGrainFactory Grains,
    Dispatcher Dispatcher,
    ComputePool Compute,
    PlanCache Plans,
    IEnumerable<IJobHost> Hosts,
    ILogger<CoordinatorServices> Log
);
