using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Places a grain on the silo that its key begins with. Orleans' default would keep all work on the caller's silo.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SiloPlacementAttribute() : PlacementAttribute(new SiloPlacement());

[GenerateSerializer, Immutable, Alias("silo-placement")]
internal sealed class SiloPlacement : PlacementStrategy
{
    public static string Key(SiloAddress silo, string name) => $"{silo.ToParsableString()}|{name}";

    internal sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(
            PlacementStrategy strategy,
            PlacementTarget target,
            IPlacementContext context
        )
        {
            var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString().Split('|')[0]);
            return context.GetCompatibleSilos(target).Contains(silo)
                ? Task.FromResult(silo)
                : throw new SiloUnavailableException($"Silo {silo} has left.");
        }
    }
}
