using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Storage;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// The studies in use on this silo. Each travels here once, by its identity, and is dropped when it has lain idle.
/// </summary>
internal sealed class PlanCache : IDisposable
{
    private static readonly TimeSpan MaxIdleTime = TimeSpan.FromSeconds(30);

    private readonly IGrainFactory grains;
    private readonly ComputePool compute;
    private readonly WorkerSettings settings;
    private readonly Dictionary<string, CachedPlan> entries = [];
    private readonly Timer sweeper;

    public PlanCache(IGrainFactory grains, ComputePool compute, WorkerSettings settings)
    {
        this.grains = grains;
        this.compute = compute;
        this.settings = settings;
        sweeper = new Timer(_ => Drop(entry => entry.HasExpired), null, MaxIdleTime, MaxIdleTime);
    }

    /// <summary>Keeps a plan read on this machine, which alone may use its files and programs.</summary>
    public void Pin(Plan plan)
    {
        var loaded = Task.FromResult(new LoadedStudy(plan.Id, plan));
        lock (entries)
            entries[plan.Id] = new CachedPlan(loaded) { IsPinned = true };
    }

    /// <param name="bundle">The study itself, if it is to hand and not yet stored.</param>
    public Task<LoadedStudy> GetAsync(string study, StudyBundle? bundle = null)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(study, out var entry) || entry.HasFailed)
            {
                entry = new CachedPlan(Task.Run(() => LoadAsync(study, bundle)));
                entries[study] = entry;
            }

            entry.LastUsed = Environment.TickCount64;
            return entry.Loading;
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        Drop(_ => true);
    }

    private async Task<LoadedStudy> LoadAsync(string study, StudyBundle? submitted)
    {
        var bundle = submitted ?? await new StudyArchive(grains, study).ReadBundleAsync();
        var reader = new StudyReader(settings.Catalogue);
        var plan = await compute.RunAsync(
            study,
            () => reader.Unpack(bundle, settings.Registered),
            CancellationToken.None
        );
        if (submitted is not null && plan.Id != study)
        {
            throw new InputException(
                null,
                $"The cluster runs WaterSim {Release.Version}, and this study was submitted by another release.",
                "Install the cluster's release."
            );
        }

        return new LoadedStudy(study, plan);
    }

    private void Drop(Func<CachedPlan, bool> isUnwanted)
    {
        List<CachedPlan> dropped = [];
        lock (entries)
        {
            foreach (var (study, entry) in entries.Where(pair => isUnwanted(pair.Value)).ToList())
            {
                entries.Remove(study);
                dropped.Add(entry);
            }
        }

        // Outside the lock, since a user's program may take a moment to end.
        foreach (var entry in dropped.Where(entry => entry.Loading.IsCompletedSuccessfully))
            entry.Loading.Result.Dispose();
    }

    private sealed record CachedPlan(Task<LoadedStudy> Loading)
    {
        public bool IsPinned { get; init; }

        /// <summary>As <see cref="Environment.TickCount64"/>.</summary>
        public long LastUsed { get; set; }

        public bool HasFailed => Loading.IsFaulted || Loading.IsCanceled;

        public bool HasExpired => !IsPinned && Environment.TickCount64 - LastUsed > MaxIdleTime.TotalMilliseconds;
    }
}
