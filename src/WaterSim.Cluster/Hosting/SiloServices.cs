using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Ecosystems;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Storage;

namespace WaterSim.Cluster.Hosting;

/// <summary>What every silo and client has, whatever its membership and storage.</summary>
internal static class SiloServices
{
    public const int MaxMessageBytes = 1 << 30;

    public static ISiloBuilder AddWaterSim(this ISiloBuilder silo, WorkerSettings settings)
    {
        var services = silo.Services;
        services.AddWaterSimMessages().AddMetrics();
        services
            .AddSingleton(settings)
            .AddSingleton<ComputePool>()
            .AddSingleton<PlanCache>()
            .AddSingleton<WorkRequestRunner>()
            .AddSingleton<Dispatcher>();
        services.AddSingleton<CoordinatorServices>().AddSingleton<Instruments>().AddSingleton<StudyResumer>();
        services.AddPlacementDirector<SiloPlacement, SiloPlacement.Director>();
        services.AddSingleton<IJobHost, ForecastHost>();

        // Activations that hold nothing are soon dropped, so memory follows the work in hand.
        return silo.Configure<GrainCollectionOptions>(options => options.CollectionAge = TimeSpan.FromMinutes(2))
            .Configure<SiloMessagingOptions>(options => options.MaxMessageBodySize = MaxMessageBytes);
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
