using Orleans.Concurrency;
using WaterSim.Cluster.Hosting;

namespace WaterSim.Cluster.Coordination;

/// <summary>The identities of a cluster's studies. There is one, with the key "studies".</summary>
[Alias("study-registry")]
internal interface IStudyRegistryGrain : IGrainWithStringKey
{
    /// <summary>False if the cluster holds as many studies as it may.</summary>
    [Alias("add")]
    Task<bool> AddAsync(string study);

    [Alias("remove")]
    Task RemoveAsync(string study);

    /// <summary>Oldest first.</summary>
    [Alias("list"), AlwaysInterleave]
    Task<string[]> ListAsync();
}

/// <summary>The registry's stored state.</summary>
internal sealed record StudyList
{
    public string[] Studies { get; init; } = [];
}

/// <summary>Stores the list of studies, and keeps the reminder that resumes them.</summary>
[GrainType(Kind)]
internal sealed class StudyRegistryGrain(
    [PersistentState("registry")] IPersistentState<StudyList> stored,
    WorkerSettings settings,
    StudyResumer resumer
) : Grain, IStudyRegistryGrain, IRemindable
{
    private const string Kind = "study-registry";

    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1);

    public static IStudyRegistryGrain In(IGrainFactory grains) =>
        grains.GetGrain<IStudyRegistryGrain>(GrainId.Create(Kind, "studies"));

    public async Task<bool> AddAsync(string study)
    {
        string[] studies = stored.State.Studies;
        if (studies.Contains(study))
            return true;
        if (studies.Length >= settings.MaxStudies)
            return false;

        // The reminder resumes any study that a change of membership did not.
        if (studies.Length == 0)
            await this.RegisterOrUpdateReminder("revive", ReminderPeriod, ReminderPeriod);
        await WriteAsync([.. studies, study]);
        return true;
    }

    public Task RemoveAsync(string study) => WriteAsync([.. stored.State.Studies.Where(other => other != study)]);

    public Task<string[]> ListAsync() => Task.FromResult(stored.State.Studies);

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        resumer.RequestResume();
        return Task.CompletedTask;
    }

    private async Task WriteAsync(string[] studies)
    {
        try
        {
            stored.State = new StudyList { Studies = studies };
            await stored.WriteStateAsync();
        }
        catch
        {
            // What is in memory may now differ from what is stored.
            DeactivateOnIdle();
            throw;
        }
    }
}
