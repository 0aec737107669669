using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Serialization;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Ecosystems;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Storage;

namespace WaterSim.Cluster.Hosting;

/// <summary>What every silo and client has, whatever its membership and storage.</summary>
internal static class SiloServices
{
    public const int MaxMessageBytes = 1024 * 1024 * 1024;

    private const string ClusterName = "watersim";

    public static void NameCluster(ClusterOptions cluster)
    {
        cluster.ClusterId = ClusterName;
        cluster.ServiceId = ClusterName;
    }

    public static ISiloBuilder AddWaterSim(this ISiloBuilder silo, WorkerSettings settings)
    {
        var services = silo.Services;
        services.AddWaterSimMessages();
        services.AddMetrics();
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(settings);
        services.AddSingleton<Instruments>();

        // To do work.
        services.AddSingleton<ComputePool>();
        services.AddSingleton<PlanCache>();
        services.AddSingleton<WorkRequestRunner>();
        services.AddPlacementDirector<SiloPlacement, SiloPlacement.Director>();

        // To coordinate studies.
        services.AddSingleton<IClusterView, OrleansClusterView>();
        services.AddSingleton<Dispatcher>();
        services.AddSingleton<IJobHost, ForecastHost>();
        services.AddSingleton<CoordinatorServices>();
        services.AddSingleton<StudyResumer>();

        // Activations that hold nothing are soon dropped, so memory follows the work in hand.
        silo.Configure<GrainCollectionOptions>(options => options.CollectionAge = TimeSpan.FromMinutes(2));
        silo.Configure<SiloMessagingOptions>(options => options.MaxMessageBodySize = MaxMessageBytes);
        return silo;
    }

    /// <summary>
    /// Our messages travel as the JSON of checkpoints, so the floors below need know nothing of Orleans. Within a silo
    /// they are passed as they are.
    /// </summary>
    public static IServiceCollection AddWaterSimMessages(this IServiceCollection services) =>
        services.AddSerializer(serializer =>
            serializer.AddJsonSerializer(isSerializable: IsMessage, isCopyable: IsMessage, options =>
                options.Configure(codec => codec.SerializerOptions = StoredJson.Options)
            )
        );

    private static bool IsMessage(Type type) =>
        type.Namespace?.StartsWith("WaterSim.", StringComparison.Ordinal) == true
        && !type.IsInterface
        && !type.IsAssignableTo(typeof(Exception));
}
