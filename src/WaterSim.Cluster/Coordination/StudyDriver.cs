using System.Diagnostics;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Results;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Drives a study's procedure, round by round, to its answer, with checkpoints by time. Lives on the coordinator's
/// scheduler.
/// </summary>
/// <param name="save">Stores a <see cref="ProcedurePosition"/>.</param>
internal sealed class StudyDriver(
    LoadedStudy study,
    CoordinatorServices services,
    WorkerSettings settings,
    Func<byte[], Task> save
)
{
    // However large its state, a study spends at most about this share of its time on checkpoints.
    private const double MaxCheckpointShare = 0.04;
    private const int LargeCheckpointBytes = 1024 * 1024;

    private Task checkpointDue = Task.Delay(settings.CheckpointEvery);

    public StudyMeter Meter { get; } = new(study, services.Dispatcher);

    private ComputePool Compute => services.Compute;

    /// <param name="saved">The last checkpoint; null to begin.</param>
    public async Task<Conclusion> RunAsync(byte[]? saved, CancellationToken cancellation)
    {
        using var trace = StudyTrace.Start(study.Id, study.Plan);
        var position = await Compute.RunUrgentAsync(() => Restore(saved));
        var procedure = position.Procedure;

        var round = await Compute.RunUrgentAsync(procedure.Next);
        while (round is not null)
        {
            trace.Enter(round.Stage);
            var runner = new RoundRunner(study, services, round, position.Round);
            settings.CheckSteps(position.StepsBefore + runner.Steps);
            var longRound = new LongRoundNotice(study, services.Dispatcher, runner);
            Meter.Notice = await longRound.TextAsync(cancellation) ?? Meter.Notice;

            Meter.BeginRound(runner, position);
            var outcomes = await RunWithCheckpointsAsync(runner, position, cancellation);
            var elapsed = runner.Elapsed;
            Meter.EndRound();

            position = position.After(runner);
            round = await Compute.RunUrgentAsync(() =>
            {
                procedure.Accept(outcomes, elapsed);
                return procedure.Next();
            });
        }

        return await Compute.RunUrgentAsync(() => study.Plan.Conclude(procedure));
    }

    private ProcedurePosition Restore(byte[]? saved) =>
        saved is null ? ProcedurePosition.AtStart(study.Plan.Start()) : StoredJson.Read<ProcedurePosition>(saved);

    private async Task<Outcome[]> RunWithCheckpointsAsync(
        RoundRunner runner,
        ProcedurePosition position,
        CancellationToken cancellation
    )
    {
        var running = runner.RunAsync(cancellation);
        try
        {
            while (await Task.WhenAny(checkpointDue, running) == checkpointDue)
                await CheckpointAsync(position with { Round = runner.Snapshot() });
            return await running;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await CheckpointAsync(position with { Round = runner.Snapshot() });
            throw;
        }
    }

    private async Task CheckpointAsync(ProcedurePosition position)
    {
        var (json, cost) = await Compute.RunUrgentAsync(() =>
        {
            long start = Stopwatch.GetTimestamp();
            byte[] written = StoredJson.Write(position);
            return (written, Stopwatch.GetElapsedTime(start));
        });
        await save(json);

        // A small one's cost says nothing: the first is slow only because the serialiser is new.
        var interval = settings.CheckpointEvery;
        if (json.Length >= LargeCheckpointBytes && cost / MaxCheckpointShare > interval)
            interval = cost / MaxCheckpointShare;
        checkpointDue = Task.Delay(interval);
    }
}
