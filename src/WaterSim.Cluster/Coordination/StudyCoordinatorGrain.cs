using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Placement;
using Orleans.Storage;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Coordination;

/// <summary>Holds a study's state, and keeps its driver running until there is an answer.</summary>
[RandomPlacement, GrainType(Kind)]
internal sealed class StudyCoordinatorGrain(
    [PersistentState("study")] IPersistentState<StudyCheckpoint> stored,
    CoordinatorServices workforce,
    WorkerSettings settings,
    Instruments instruments,
    StudyResumer reviver,
    ILocalSiloDetails silo,
    ILogger<StudyCoordinatorGrain> log
) : Grain, IStudyCoordinatorGrain, IDisposable
{
    private const string Kind = "study-coordinator";

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(1);

    private CancellationTokenSource stop = new();
    private Task running = Task.CompletedTask;
    private StudyStatus status = null!;
    private StudyMeter? meter;
    private long lastSaved;

    private string Id => this.GetPrimaryKeyString();

    public static IStudyCoordinatorGrain Of(IGrainFactory grains, string study) =>
        grains.GetGrain<IStudyCoordinatorGrain>(GrainId.Create(Kind, study));

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        status = stored.State.Status ?? new StudyStatus(Id, "", StudyState.Unknown);
        if (status.State == StudyState.Running)
            Start();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        StopAsync();

    public async Task<Failure?> SubmitAsync(StudyBundle bundle)
    {
        if (status.State is StudyState.Running or StudyState.Done)
            return null;

        try
        {
            settings.CheckSize(bundle);
            var plan = (await workforce.Plans.GetAsync(Id, bundle)).Plan;
            await new StudyArchive(GrainFactory, Id).WriteBundleAsync(bundle);
            await RecordAsync(
                new StudyStatus(Id, plan.Title, StudyState.Running)
                {
                    Question = plan.QuestionKind,
                    Submitted = DateTimeOffset.UtcNow,
                }
            );
        }
        catch (InputException exception)
        {
            return Failure.Of(exception, null);
        }

        Start();
        return null;
    }

    public async Task<StudyStatus> StatusAsync(TimeSpan wait)
    {
        if (wait > TimeSpan.Zero)
            await running
                .WaitAsync(wait)
                .ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
                );
        return Current();
    }

    public async Task CancelAsync()
    {
        await StopAsync();
        if (status.State == StudyState.Running)
            await RecordAsync(Ended(StudyState.Cancelled));
    }

    public async Task DeleteAsync()
    {
        await CancelAsync();
        await stored.ClearStateAsync();
        status = new StudyStatus(Id, "", StudyState.Unknown);
        await new StudyArchive(GrainFactory, Id).DeleteAsync();
        DeactivateOnIdle();
    }

    public void Dispose() => stop.Dispose();

    private StudyStatus Current() =>
        status.State != StudyState.Running
            ? status
            : (meter?.Fill(status) ?? status) with
            {
                Coordinator = silo.SiloAddress.Endpoint.ToString(),
                CheckpointAgeSeconds = Stopwatch.GetElapsedTime(lastSaved).TotalSeconds,
            };

    private StudyStatus Ended(StudyState state) =>
        Current() with
        {
            State = state,
            SecondsLeft = null,
            StepsPerSecond = 0,
            Coordinator = null,
            CheckpointAgeSeconds = null,
            Notice = null,
        };

    private void Start()
    {
        stop.Dispose();
        (stop, meter, lastSaved) = (new CancellationTokenSource(), null, Stopwatch.GetTimestamp());
        running = RunAsync(stop.Token);
    }

    private Task StopAsync()
    {
        stop.Cancel();
        return running;
    }

    private async Task RunAsync(CancellationToken cancellation)
    {
        // The timer keeps an activation that nobody is calling from being collected.
        using var gauges = instruments.Follow();
        using var timer = this.RegisterGrainTimer(
            () => Task.FromResult(gauges.Status = Current()),
            new GrainTimerCreationOptions(TimeSpan.Zero, KeepAlive) { KeepAlive = true, Interleave = true }
        );
        try
        {
            var ending = await DriveAsync(cancellation);
            gauges.Status = ending;
            await TransientFaults.RetryAsync(() => WriteAsync(ending), "store a study's end", log, cancellation);
            log.StudyEnded(Id, ending.State);
        }
        catch (InconsistentStateException)
        {
            // Another activation has written, or a write that seemed lost was not. What is stored is the truth.
            log.Superseded(Id);
            stop.Cancel();
            DeactivateOnIdle();
            reviver.Nudge();
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            log.StudyPaused(Id);
        }
        catch (Exception exception)
        {
            // Not even the failure could be stored, as on a full disk. The last checkpoint stands.
            status = Ended(StudyState.Failed) with { Failure = Failure.Of(exception.GetBaseException(), null) };
        }
    }

    private async Task<StudyStatus> DriveAsync(CancellationToken cancellation)
    {
        Plan? plan = null;
        try
        {
            var study = await TransientFaults.RetryAsync(
                () => workforce.Plans.GetAsync(Id),
                "load a study",
                log,
                cancellation
            );
            byte[]? position = stored.State.Release == Release.Version ? stored.State.Position : null;
            var driver = new StudyDriver(Id, study, workforce, settings, SaveAsync);
            (plan, meter, status) = (study.Plan, driver.Meter, status with { Resumed = position is not null });
            log.StudyStarted(Id, plan.QuestionKind, status.Resumed);

            var conclusion = await driver.RunAsync(position, cancellation);
            var answer = await workforce.Compute.RunNextAsync(() => StoredAnswer.Of(conclusion));
            await TransientFaults.RetryAsync(
                () => new StudyArchive(GrainFactory, Id).WriteAnswerAsync(answer),
                "store an answer",
                log,
                cancellation
            );
            return Ended(StudyState.Done) with { Progress = 1, Summary = conclusion.Result.Summary };
        }
        catch (Exception exception)
            when (exception is not InconsistentStateException && !cancellation.IsCancellationRequested)
        {
            if (exception is not (StudyFailedException or InputException))
                log.StudyThrew(Id, exception);
            return Ended(StudyState.Failed) with { Failure = Failure.Of(exception, plan) };
        }
    }

    // While the store is away the study goes on, and the next checkpoint tries again.
    private async Task SaveAsync(byte[] position)
    {
        try
        {
            stored.State = stored.State with { Position = position, Release = Release.Version };
            await stored.WriteStateAsync();
            lastSaved = Stopwatch.GetTimestamp();
        }
        catch (Exception exception) when (TransientFaults.Is(exception, CancellationToken.None))
        {
            log.Retrying("store a checkpoint", exception.Message);
        }
    }

    // A change of state that could not be stored did not happen, so the next call starts from the store.
    private async Task RecordAsync(StudyStatus next)
    {
        try
        {
            await WriteAsync(next);
        }
        catch
        {
            DeactivateOnIdle();
            reviver.Nudge();
            throw;
        }
    }

    private async Task WriteAsync(StudyStatus next)
    {
        stored.State = stored.State with
        {
            Status = next,
            Position = next.State == StudyState.Done ? null : stored.State.Position,
        };
        await stored.WriteStateAsync();
        status = next;
    }
}
