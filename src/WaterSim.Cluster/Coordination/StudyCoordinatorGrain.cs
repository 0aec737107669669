using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Placement;
using Orleans.Storage;
using WaterSim.Cluster.Dispatching;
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
    CoordinatorServices services,
    WorkerSettings settings,
    Instruments instruments,
    StudyResumer resumer,
    ILocalSiloDetails silo,
    ILogger<StudyCoordinatorGrain> log
) : Grain, IStudyCoordinatorGrain, IDisposable
{
    private const string Kind = "study-coordinator";

    private static readonly TimeSpan GaugePeriod = TimeSpan.FromSeconds(1);

    private CancellationTokenSource stop = new();
    private Task running = Task.CompletedTask;
    private StudyStatus status = NotSubmitted("");
    private StudyMeter? meter;
    private long lastSaved;

    private string Id => this.GetPrimaryKeyString();

    private StudyArchive Archive => new(GrainFactory, Id);

    public static IStudyCoordinatorGrain Of(IGrainFactory grains, string study) =>
        grains.GetGrain<IStudyCoordinatorGrain>(GrainId.Create(Kind, study));

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        status = stored.State.Status ?? NotSubmitted(Id);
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
            var study = await services.Plans.GetAsync(Id, bundle);
            await Archive.WriteBundleAsync(bundle);

            var submitted = new StudyStatus(Id, study.Plan.Title, StudyState.Running)
            {
                Question = study.Plan.QuestionKind,
                Submitted = DateTimeOffset.UtcNow,
            };
            await SaveStatusOrStepDownAsync(submitted);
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
            await running.WaitAsync(wait).EndingInAnyWay();
        return Current();
    }

    public async Task CancelAsync()
    {
        await StopAsync();
        if (status.State == StudyState.Running)
            await SaveStatusOrStepDownAsync(Ended(StudyState.Cancelled));
    }

    public async Task DeleteAsync()
    {
        await CancelAsync();
        await stored.ClearStateAsync();
        status = NotSubmitted(Id);
        await Archive.DeleteAsync();
        DeactivateOnIdle();
    }

    public void Dispose() => stop.Dispose();

    private static StudyStatus NotSubmitted(string study) => new(study, Title: "", StudyState.Unknown);

    private StudyStatus Current()
    {
        if (status.State != StudyState.Running)
            return status;

        var measured = meter?.Fill(status) ?? status;
        return measured with
        {
            Coordinator = silo.SiloAddress.Endpoint.ToString(),
            CheckpointAgeSeconds = Stopwatch.GetElapsedTime(lastSaved).TotalSeconds,
        };
    }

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
        stop = new CancellationTokenSource();
        meter = null;
        lastSaved = Stopwatch.GetTimestamp();
        running = RunAsync(stop.Token);
    }

    private Task StopAsync()
    {
        stop.Cancel();
        return running;
    }

    private async Task RunAsync(CancellationToken cancellation)
    {
        using var gauges = instruments.Follow();
        using var timer = KeepAliveAndUpdate(gauges);
        try
        {
            var ending = await DriveAsync(cancellation);
            gauges.Update(ending);
            await TransientFaults.RetryAsync(() => SaveStatusAsync(ending), "store a study's end", log, cancellation);
            log.StudyEnded(Id, ending.State);
        }
        catch (InconsistentStateException)
        {
            // Another activation has written, or a write that seemed lost was not. What is stored stands.
            log.Superseded(Id);
            stop.Cancel();
            StepDown();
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

    // The timer also keeps an activation that nobody is calling from being collected.
    private IGrainTimer KeepAliveAndUpdate(Instruments.StudyGauges gauges)
    {
        var options = new GrainTimerCreationOptions(TimeSpan.Zero, GaugePeriod) { KeepAlive = true, Interleave = true };
        return this.RegisterGrainTimer(UpdateAsync, options);

        Task UpdateAsync()
        {
            gauges.Update(Current());
            return Task.CompletedTask;
        }
    }

    /// <returns>The status with which the study ends: done or failed.</returns>
    private async Task<StudyStatus> DriveAsync(CancellationToken cancellation)
    {
        Plan? plan = null;
        try
        {
            var study = await TransientFaults.RetryAsync(
                () => services.Plans.GetAsync(Id),
                "load a study",
                log,
                cancellation
            );
            plan = study.Plan;

            byte[]? position = stored.State.Release == Release.Version ? stored.State.Position : null;
            var driver = new StudyDriver(study, services, settings, SavePositionAsync);
            meter = driver.Meter;
            status = status with { Resumed = position is not null };
            log.StudyStarted(Id, plan.QuestionKind, status.Resumed);

            var conclusion = await driver.RunAsync(position, cancellation);
            var answer = await services.Compute.RunUrgentAsync(() => StoredAnswer.Of(conclusion));
            await TransientFaults.RetryAsync(
                () => Archive.WriteAnswerAsync(answer),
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
    private async Task SavePositionAsync(byte[] position)
    {
        try
        {
            stored.State = stored.State with { Position = position, Release = Release.Version };
            await stored.WriteStateAsync();
            lastSaved = Stopwatch.GetTimestamp();
        }
        catch (Exception exception) when (TransientFaults.IsTransient(exception, CancellationToken.None))
        {
            log.Retrying("store a checkpoint", exception.Message);
        }
    }

    // A change of state that could not be stored did not happen, so the next call starts from the store.
    private async Task SaveStatusOrStepDownAsync(StudyStatus next)
    {
        try
        {
            await SaveStatusAsync(next);
        }
        catch
        {
            StepDown();
            throw;
        }
    }

    private async Task SaveStatusAsync(StudyStatus next)
    {
        stored.State = stored.State with
        {
            Status = next,
            Position = next.State == StudyState.Done ? null : stored.State.Position,
        };
        await stored.WriteStateAsync();
        status = next;
    }

    /// <summary>Leaves the study to a new activation, which will read what is stored.</summary>
    private void StepDown()
    {
        DeactivateOnIdle();
        resumer.RequestResume();
    }
}
