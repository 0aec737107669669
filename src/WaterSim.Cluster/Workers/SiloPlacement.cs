using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Places a grain on the silo that its key begins with. Orleans' default would keep all work on the caller's silo.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SiloPlacementAttribute() : PlacementAttribute(new SiloPlacement());

/// <summary>The strategy behind <see cref="SiloPlacementAttribute"/>.</summary>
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
            string key = target.GrainIdentity.Key.ToString();
            var silo = SiloAddress.FromParsableString(key.Split('|')[0]);
            if (!context.GetCompatibleSilos(target).Contains(silo))
                throw new SiloUnavailableException($"Silo {silo} has left.");
            return Task.FromResult(silo);
        }
    }
}
