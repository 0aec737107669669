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

namespace WaterSim.Cluster.Tests.Grains;

/// <summary>Silos in this process, which send each other real messages and share one SQLite store.</summary>
internal sealed class Silos : IAsyncDisposable
{
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(20);

    // Only keeps a broken test from hanging.
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(3);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("watersim-");
    private readonly SqliteGrainStorage store = new();
    private readonly ConcurrentQueue<WorkerSettings> upcoming = [];
    private readonly InProcessTestCluster cluster;

    private Silos(int count, WorkerSettings settings)
    {
        store.Open(Path.Combine(folder.FullName, "state.db"), null);
        var builder = new InProcessTestClusterBuilder((short)count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => Configure(silo, upcoming.TryDequeue(out var special) ? special : settings));
        builder.ConfigureClient(client => client.Services.AddWaterSimMessages());
        cluster = builder.Build();
    }

    public static WorkerSettings Usual { get; } =
        new(Registry.Catalogue, Threads: 1) { CheckpointEvery = TimeSpan.FromMilliseconds(50) };

    /// <summary>Jobs pause at every chance, so that even a short one is checkpointed in the middle.</summary>
    public static WorkerSettings Pausing { get; } =
        Usual with
        {
            JobSlice = TimeSpan.Zero,
            ForecastSlice = TimeSpan.Zero,
        };

    public WorkGate Gate { get; } = new();

    public StudyClient Studies => new(cluster.Client, isShared: true);

    public static async Task<Silos> StartAsync(int count, WorkerSettings? settings = null)
    {
        var silos = new Silos(count, settings ?? Usual);
        await silos.cluster.DeployAsync();
        return silos;
    }

    public async Task<SiloAddress> AddAsync(WorkerSettings settings)
    {
        upcoming.Enqueue(settings);
        var added = await cluster.StartAdditionalSiloAsync();
        return added.SiloAddress;
    }

    public Task KillCoordinatorAsync(StudyStatus study) =>
        cluster.KillSiloAsync(cluster.Silos.Single(silo => silo.SiloAddress.Endpoint.ToString() == study.Coordinator));

    public async Task<StudyStatus> RunAsync(Plan plan)
    {
        await Studies.SubmitAsync(plan, default);
        return await EndAsync(plan);
    }

    public Task<StudyStatus> EndAsync(Plan plan) =>
        Studies.WatchAsync(plan.Id, PollEvery, _ => { }, default).WaitAsync(MaxWait);

    public async Task<string> ResultAsync(Plan plan)
    {
        var answer = await Studies.AnswerAsync(plan.Id, default);
        return answer.Result;
    }

    /// <summary>
    /// Submits a study, and returns when it has done some of its work and saved it. It must be one that cannot end:
    /// endless, or held at the <see cref="Gate"/>.
    /// </summary>
    public async Task<StudyStatus> UnderWayAsync(Plan plan)
    {
        await Studies.SubmitAsync(plan, default);
        await UntilAsync(plan, status => status.Effort.Steps > 0);

        // The first checkpoint to be stored may have been taken before that work.
        await SavedAgainAsync(plan);
        return await SavedAgainAsync(plan);
    }

    /// <summary>Follows a study that must go on running until its status meets a condition.</summary>
    public async Task<StudyStatus> UntilAsync(Plan plan, Func<StudyStatus, bool> condition)
    {
        using var deadline = new CancellationTokenSource(MaxWait);
        while (true)
        {
            var status = await Studies.StatusAsync(plan.Id, PollEvery, deadline.Token);
            Assert.Equal(StudyState.Running, status.State);
            if (condition(status))
                return status;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Gate.Open();
        await cluster.DisposeAsync();
        store.Dispose();
        folder.Delete(recursive: true);
    }

    private async Task<StudyStatus> SavedAgainAsync(Plan plan)
    {
        // An age is taken before its reply travels, so it is compared with the time at which it was asked for.
        var clock = Stopwatch.StartNew();
        double askedAt = 0;
        return await UntilAsync(plan, status =>
        {
            bool isNew = status.CheckpointAgeSeconds < askedAt;
            askedAt = clock.Elapsed.TotalSeconds;
            return isNew;
        });
    }

    private void Configure(ISiloBuilder silo, WorkerSettings settings)
    {
        silo.AddWaterSim(settings);
        silo.UseInMemoryReminderService();
        silo.AddIncomingGrainCallFilter(Gate.FilterAsync);
        silo.Configure<ClusterMembershipOptions>(membership => membership.NumVotesForDeathDeclaration = 1);
        silo.Services.AddKeyedSingleton<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, store);
        silo.Services.AddSingleton<IGrainStorage>(store);
        silo.Services.AddHostedService(services => services.GetRequiredService<StudyResumer>());
    }
}
