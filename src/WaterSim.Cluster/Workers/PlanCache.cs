using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Storage;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// The studies in use on this silo. Each travels here once, by its identity, and is dropped when it has lain idle.
/// </summary>
internal sealed class PlanCache : IDisposable
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(30);

    private readonly IGrainFactory grains;
    private readonly ComputePool compute;
    private readonly WorkerSettings settings;
    private readonly Dictionary<string, CachedPlan> entries = [];
    private readonly Timer sweeper;

    public PlanCache(IGrainFactory grains, ComputePool compute, WorkerSettings settings)
    {
        (this.grains, this.compute, this.settings) = (grains, compute, settings);
        sweeper = new Timer(
            _ =>
                Drop(entry => !entry.IsPinned && Environment.TickCount64 - entry.LastUsed > IdleLife.TotalMilliseconds),
            null,
            IdleLife,
            IdleLife
        );
    }

    /// <summary>Keeps a plan read on this machine, which alone may use its files and programs.</summary>
    public void Pin(Plan plan)
    {
        lock (entries)
            entries[plan.Id] = new CachedPlan(Task.FromResult(new LoadedStudy(plan.Id, plan))) { IsPinned = true };
    }

    /// <param name="bundle">The study itself, if it is to hand and not yet stored.</param>
    public Task<LoadedStudy> GetAsync(string study, StudyBundle? bundle = null)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(study, out var entry) || entry.Loading.IsFaulted || entry.Loading.IsCanceled)
                entries[study] = entry = new CachedPlan(Task.Run(() => LoadAsync(study, bundle)));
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
        var plan = await compute.RunAsync(
            study,
            () => new StudyReader(settings.Catalogue).Unpack(bundle, settings.Registered),
            CancellationToken.None
        );
        if (submitted is not null && plan.Id != study)
            throw new Core.Input.InputException(
                null,
                $"The cluster runs WaterSim {Release.Version}, and this study was submitted by another release.",
                "Install the cluster's release."
            );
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

        foreach (var entry in dropped.Where(entry => entry.Loading.IsCompletedSuccessfully))
            entry.Loading.Result.Dispose();
    }

    private sealed record CachedPlan(Task<LoadedStudy> Loading)
    {
        public bool IsPinned { get; init; }

        public long LastUsed { get; set; }
    }
}
