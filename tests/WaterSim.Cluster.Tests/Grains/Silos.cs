using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Storage;
using Orleans.TestingHost;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Storage;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Tests;

/// <summary>Silos in this process, which send each other real messages and share one SQLite store.</summary>
internal sealed class Silos : IAsyncDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("watersim-");
    private readonly SqliteGrainStorage store = new();
    private readonly ConcurrentQueue<WorkerSettings> upcoming = [];

    private Silos(int count, WorkerSettings settings)
    {
        store.Open(Path.Combine(folder.FullName, "state.db"), null);
        var builder = new InProcessTestClusterBuilder((short)count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo(
            (_, silo) =>
            {
                silo.AddWaterSim(upcoming.TryDequeue(out var special) ? special : settings)
                    .UseInMemoryReminderService();
                silo.Configure<ClusterMembershipOptions>(membership => membership.NumVotesForDeathDeclaration = 1);
                silo.Services.AddKeyedSingleton<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, store)
                    .AddSingleton<IGrainStorage>(store);
                silo.Services.AddHostedService(services => services.GetRequiredService<StudyResumer>());
            }
        );
        builder.ConfigureClient(client => client.Services.AddWaterSimMessages());
        Cluster = builder.Build();
    }

    public static WorkerSettings Usual { get; } =
        new(Registry.Catalogue, Threads: 1) { CheckpointEvery = TimeSpan.FromMilliseconds(50) };

    public InProcessTestCluster Cluster { get; }

    public StudyClient Studies => new(Cluster.Client, isShared: true);

    public static async Task<Silos> StartAsync(int count, WorkerSettings? settings = null)
    {
        var silos = new Silos(count, settings ?? Usual);
        await silos.Cluster.DeployAsync();
        return silos;
    }

    public Task<InProcessSiloHandle> AddAsync(WorkerSettings settings)
    {
        upcoming.Enqueue(settings);
        return Cluster.StartAdditionalSiloAsync();
    }

    public async Task<StudyStatus> RunAsync(Plan plan)
    {
        await Studies.SubmitAsync(plan, default);
        return await EndAsync(plan);
    }

    public Task<StudyStatus> EndAsync(Plan plan) =>
        Studies.WatchAsync(plan.Id, Glance, _ => { }, default).WaitAsync(TimeSpan.FromMinutes(3));

    public async Task<string> ResultAsync(Plan plan) => (await Studies.AnswerAsync(plan.Id, default)).Result;

    /// <summary>Returns when a running study has done some of its work and saved it.</summary>
    public async Task<StudyStatus> UnderWayAsync(Plan plan)
    {
        await Studies.SubmitAsync(plan, default);
        await UntilAsync(status => status.Effort.Steps > 0);

        // The first checkpoint to be stored may have been taken before that work.
        await SavedAgainAsync();
        return await SavedAgainAsync();

        Task<StudyStatus> SavedAgainAsync()
        {
            var clock = Stopwatch.StartNew();
            return UntilAsync(status => status.CheckpointAgeSeconds < clock.Elapsed.TotalSeconds / 2);
        }

        async Task<StudyStatus> UntilAsync(Func<StudyStatus, bool> holds)
        {
            while (true)
            {
                var status = await Studies.StatusAsync(plan.Id, Glance, default);
                Assert.Equal(StudyState.Running, status.State);
                if (holds(status))
                    return status;
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        store.Dispose();
        folder.Delete(recursive: true);
    }
}
