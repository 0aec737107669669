using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Storage;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Hosting;

/// <summary>A cluster of one, inside this process, with no socket and its state in a SQLite file.</summary>
internal sealed class EmbeddedSilo(IHost host, SqliteGrainStorage storage, Exporter exporters) : IDisposable
{
    public static async Task<EmbeddedSilo> StartAsync(WorkerSettings settings, Exporter exporters = Exporter.None)
    {
        var storage = new SqliteGrainStorage();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, UnmanagedLifetime>();
        builder.UseOrleans(silo =>
        {
            silo.UseLocalhostClustering(gatewayPort: 0);
            silo.Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false);
            silo.AddWaterSim(settings);
        });
        builder.Services.AddKeyedSingleton<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, storage);
        builder.Services.AddSingleton<IGrainStorage>(storage);
        NoSockets.Install(builder.Services);
        if (exporters != Exporter.None)
            builder.AddTelemetry(exporters);

        var host = builder.Build();
        await host.StartAsync();
        return new EmbeddedSilo(host, storage, exporters);
    }

    /// <summary>Gives the silo its one study and the file that holds that study's state.</summary>
    /// <param name="discard">Removes the file if it is damaged; with none, that is an error.</param>
    public StudyClient Open(Plan plan, string database, Action? discard = null)
    {
        storage.Open(database, discard);
        host.Services.GetRequiredService<PlanCache>().Pin(plan);
        return new StudyClient(host.Services.GetRequiredService<IGrainFactory>(), isShared: false);
    }

    /// <summary>
    /// Releases what outlives a process. There is no cluster to take leave of, so Orleans' own slow shutdown is
    /// skipped.
    /// </summary>
    public void Dispose()
    {
        if (exporters != Exporter.None)
            Exporters.Flush(host.Services);
        host.Services.GetRequiredService<PlanCache>().Dispose();
        storage.Dispose();
    }
}
