using System.Diagnostics;
using Orleans.Storage;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Storage;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Coordination;

/// <summary>What the command line and the dashboard ask of the grains, embedded or on a cluster.</summary>
/// <param name="isShared">Whether this is a cluster, which lists its studies and can lose silos.</param>
internal sealed class StudyClient(IGrainFactory grains, bool isShared)
{
    private const int MaxMatchesListed = 5;

    // Longer than a cluster takes to get over the loss of a silo.
    private static readonly TimeSpan MaxOutage = TimeSpan.FromSeconds(60);

    /// <summary>Called when the cluster stops answering, with the cause, and with null when it answers again.</summary>
    public Action<string?> OnOutage { get; set; } = _ => { };

    private IStudyRegistryGrain Registry => StudyRegistryGrain.In(grains);

    /// <summary>Returns once the study is stored. Submitting it again is harmless.</summary>
    /// <exception cref="StudyFailedException">The silo refused it.</exception>
    public async Task SubmitAsync(Plan plan, CancellationToken cancellation)
    {
        // Listed first, so that no study can be running and unlisted.
        if (isShared)
            await RegisterAsync(plan.Id, cancellation);

        var refusal = await RetryAsync(() => Coordinator(plan.Id).SubmitAsync(plan.Bundle), cancellation);
        if (refusal is null)
            return;

        if (isShared && await StatusAsync(plan.Id, cancellation) is { State: StudyState.Unknown })
            await Registry.RemoveAsync(plan.Id);
        throw new StudyFailedException(refusal);
    }

    public Task<StudyStatus> StatusAsync(string study, CancellationToken cancellation) =>
        RetryAsync(() => AskStatusAsync(study, TimeSpan.Zero), cancellation);

    /// <summary>Returns when the study ends or after <paramref name="wait"/>, and waits out any outage.</summary>
    public Task<StudyStatus> StatusAsync(string study, TimeSpan wait, CancellationToken cancellation) =>
        RetryAsync(() => AskStatusAsync(study, wait), maxOutage: TimeSpan.MaxValue, cancellation);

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
        string[] studies = await IdentitiesAsync(cancellation);
        var statuses = await Task.WhenAll(studies.Select(study => StatusAsync(study, cancellation)));
        return [.. statuses.Where(status => status.State != StudyState.Unknown)];
    }

    /// <summary>The one study whose identity begins with what the user typed.</summary>
    public async Task<string> FindAsync(string prefix, CancellationToken cancellation)
    {
        string[] studies = await IdentitiesAsync(cancellation);
        string[] matches = Array.FindAll(studies, study =>
            study.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
        );
        if (matches.Length == 0 || prefix.Length == 0)
            throw new InputException(null, $"The cluster has no study \"{prefix}\".", "See \"watersim studies list\".");
        if (matches.Length == 1)
            return matches[0];

        string some = string.Join(", ", matches.Take(MaxMatchesListed));
        throw new InputException(null, $"\"{prefix}\" begins {matches.Length} studies: {some}.", "Type more of it.");
    }

    public Task CancelAsync(string study, CancellationToken cancellation) =>
        RetryAsync(() => Coordinator(study).CancelAsync(), cancellation);

    public async Task DeleteAsync(string study, CancellationToken cancellation)
    {
        await RetryAsync(() => Coordinator(study).DeleteAsync(), cancellation);
        await RetryAsync(() => Registry.RemoveAsync(study), cancellation);
    }

    public Task<StoredAnswer> AnswerAsync(string study, CancellationToken cancellation) =>
        RetryAsync(new StudyArchive(grains, study).ReadAnswerAsync, cancellation);

    public Task<StudyBundle> BundleAsync(string study, CancellationToken cancellation) =>
        RetryAsync(new StudyArchive(grains, study).ReadBundleAsync, cancellation);

    private async Task RegisterAsync(string study, CancellationToken cancellation)
    {
        bool isListed = await RetryAsync(() => Registry.AddAsync(study), cancellation);
        if (!isListed)
        {
            throw new InputException(
                null,
                "The cluster holds as many studies as its limit allows.",
                "Fetch and delete finished ones, or ask the operator to raise --max-studies."
            );
        }
    }

    private Task<string[]> IdentitiesAsync(CancellationToken cancellation) =>
        RetryAsync(() => Registry.ListAsync().WaitAsync(Dispatcher.ResponseTimeout), cancellation);

    private Task<StudyStatus> AskStatusAsync(string study, TimeSpan wait) =>
        Coordinator(study).StatusAsync(wait).WaitAsync(wait + Dispatcher.ResponseTimeout);

    private IStudyCoordinatorGrain Coordinator(string study) => StudyCoordinatorGrain.Of(grains, study);

    private Task RetryAsync(Func<Task> attempt, CancellationToken cancellation) =>
        RetryAsync(TransientFaults.WithResult(attempt), MaxOutage, cancellation);

    private Task<T> RetryAsync<T>(Func<Task<T>> attempt, CancellationToken cancellation) =>
        RetryAsync(attempt, MaxOutage, cancellation);

    private async Task<T> RetryAsync<T>(Func<Task<T>> attempt, TimeSpan maxOutage, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        bool isInOutage = false;
        while (true)
        {
            try
            {
                var result = await attempt().WaitAsync(cancellation);
                if (isInOutage)
                    OnOutage(null);
                return result;
            }
            catch (Exception exception) when (IsOutage(exception, cancellation))
            {
                if (Stopwatch.GetElapsedTime(start) > maxOutage)
                {
                    string duration = Figures.Duration(maxOutage.TotalSeconds);
                    throw new IOException($"The cluster did not answer for {duration}: {exception.Message}", exception);
                }

                if (!isInOutage)
                    OnOutage(exception.Message);
                isInOutage = true;
                await Task.Delay(TransientFaults.RetryDelay, cancellation);
            }
        }
    }

    private bool IsOutage(Exception exception, CancellationToken cancellation)
    {
        // The embedded silo cannot be lost, but it can be busy.
        if (!isShared)
            return exception is TimeoutException;

        // An activation with stale state steps down, and the next call reaches a new one.
        return TransientFaults.IsTransient(exception, cancellation) || exception is InconsistentStateException;
    }
}
