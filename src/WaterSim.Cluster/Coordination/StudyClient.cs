using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Coordination;

/// <summary>What the command line and the dashboard ask of the grains, embedded or on a cluster.</summary>
/// <param name="isShared">Whether this is a cluster, which lists its studies and can lose silos.</param>
internal sealed class StudyClient(IGrainFactory grains, bool isShared)
{
    // Longer than a cluster takes to get over the loss of a silo.
    private static readonly TimeSpan RequestPatience = TimeSpan.FromSeconds(60);

    /// <summary>Called when the cluster stops answering, with the cause, and with null when it answers again.</summary>
    public Action<string?> OnOutage { get; set; } = _ => { };

    /// <summary>Returns once the study is stored. Submitting it again is harmless.</summary>
    public async Task SubmitAsync(Plan plan, CancellationToken cancellation)
    {
        // Listed first, so that no study can be running and unlisted.
        if (
            isShared
            && !await PersistAsync(() => StudyRegistryGrain.In(grains).AddAsync(plan.Id), RequestPatience, cancellation)
        )
            throw new InputException(
                null,
                "The cluster holds as many studies as its limit allows.",
                "Fetch and delete finished ones, or ask the operator to raise --max-studies."
            );
        if (
            await PersistAsync(() => Coordinator(plan.Id).SubmitAsync(plan.Bundle), RequestPatience, cancellation)
            is not { } refusal
        )
            return;

        if (isShared && (await StatusAsync(plan.Id, cancellation)).State == StudyState.Unknown)
            await StudyRegistryGrain.In(grains).RemoveAsync(plan.Id);
        throw new StudyFailedException(refusal);
    }

    public Task<StudyStatus> StatusAsync(string study, CancellationToken cancellation) =>
        PersistAsync(
            () => Coordinator(study).StatusAsync(TimeSpan.Zero).WaitAsync(Dispatcher.Patience),
            RequestPatience,
            cancellation
        );

    /// <summary>Returns when the study ends or after <paramref name="wait"/>, and waits out any outage.</summary>
    public Task<StudyStatus> StatusAsync(string study, TimeSpan wait, CancellationToken cancellation) =>
        PersistAsync(
            () => Coordinator(study).StatusAsync(wait).WaitAsync(wait + Dispatcher.Patience),
            TimeSpan.MaxValue,
            cancellation
        );

    /// <summary>Reports progress until the study ends.</summary>
    public async Task<StudyStatus> WatchAsync(
        string study,
        TimeSpan every,
        Action<StudyStatus> show,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var status = await StatusAsync(study, every, cancellation);
            if (status.State != StudyState.Running)
                return status;
            show(status);
        }
    }

    public async Task<IReadOnlyList<StudyStatus>> ListAsync(CancellationToken cancellation)
    {
        var statuses = await Task.WhenAll(
            (await IdentitiesAsync(cancellation)).Select(study => StatusAsync(study, cancellation))
        );
        return [.. statuses.Where(status => status.State != StudyState.Unknown)];
    }

    /// <summary>The one study whose identity begins with what the user typed.</summary>
    public async Task<string> FindAsync(string prefix, CancellationToken cancellation) =>
        (await IdentitiesAsync(cancellation))
            .Where(study => study.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) && prefix.Length > 0)
            .ToList() switch
        {
            [var only] => only,
            [] => throw new InputException(
                null,
                $"The cluster has no study \"{prefix}\".",
                "See \"watersim studies list\"."
            ),
            var several => throw new InputException(
                null,
                $"\"{prefix}\" begins {several.Count} studies: {string.Join(", ", several.Take(5))}.",
                "Type more of it."
            ),
        };

    public Task CancelAsync(string study, CancellationToken cancellation) =>
        PersistAsync(() => Coordinator(study).CancelAsync(), cancellation);

    public async Task DeleteAsync(string study, CancellationToken cancellation)
    {
        await PersistAsync(() => Coordinator(study).DeleteAsync(), cancellation);
        await PersistAsync(() => StudyRegistryGrain.In(grains).RemoveAsync(study), cancellation);
    }

    public Task<StoredAnswer> AnswerAsync(string study, CancellationToken cancellation) =>
        PersistAsync(new StudyArchive(grains, study).ReadAnswerAsync, RequestPatience, cancellation);

    public Task<StudyBundle> BundleAsync(string study, CancellationToken cancellation) =>
        PersistAsync(new StudyArchive(grains, study).ReadBundleAsync, RequestPatience, cancellation);

    private Task<string[]> IdentitiesAsync(CancellationToken cancellation) =>
        PersistAsync(
            () => StudyRegistryGrain.In(grains).ListAsync().WaitAsync(Dispatcher.Patience),
            RequestPatience,
            cancellation
        );

    private IStudyCoordinatorGrain Coordinator(string study) => StudyCoordinatorGrain.Of(grains, study);

    private Task<bool> PersistAsync(Func<Task> attempt, CancellationToken cancellation) =>
        PersistAsync(
            async () =>
            {
                await attempt();
                return true;
            },
            RequestPatience,
            cancellation
        );

    private async Task<T> PersistAsync<T>(Func<Task<T>> attempt, TimeSpan patience, CancellationToken cancellation)
    {
        long start = TimeProvider.System.GetTimestamp();
        for (bool isFirst = true; ; isFirst = false)
        {
            try
            {
                var result = await attempt().WaitAsync(cancellation);
                if (!isFirst)
                    OnOutage(null);
                return result;
            }
            catch (Exception exception)
                when (isShared
                        ? TransientFaults.Is(exception, cancellation)
                            || exception is Orleans.Storage.InconsistentStateException
                        : exception is TimeoutException
                )
            {
                if (TimeProvider.System.GetElapsedTime(start) > patience)
                    throw new IOException(
                        $"The cluster did not answer for {Figures.Duration(patience.TotalSeconds)}: {exception.Message}",
                        exception
                    );
                if (isFirst)
                    OnOutage(exception.Message);
                await Task.Delay(TransientFaults.Pause, cancellation);
            }
        }
    }
}
