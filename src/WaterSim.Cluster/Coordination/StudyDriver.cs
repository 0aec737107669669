using System.Diagnostics;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Drives a study's procedure, round by round, to its answer, with checkpoints by time. Lives on the coordinator's
/// scheduler.
/// </summary>
/// <param name="save">Stores a <see cref="ProcedurePosition"/>.</param>
internal sealed class StudyDriver(
    string id,
    LoadedStudy study,
    CoordinatorServices workforce,
    WorkerSettings settings,
    Func<byte[], Task> save
)
{
    // However large its state, a study spends at most about this share of its time on checkpoints.
    private const double CheckpointShare = 0.04;

    private Task checkpointDue = Task.Delay(settings.CheckpointEvery);

    public StudyMeter Meter { get; } = new(study, workforce.Dispatcher);

    private Plan Plan => study.Plan;

    public async Task<Conclusion> RunAsync(byte[]? saved, CancellationToken cancellation)
    {
        using var trace = StudyTrace.Start(id, Plan);
        var position = await workforce.Compute.RunNextAsync(() =>
            saved is null
                ? new ProcedurePosition(Plan.Start(), RoundProgress.None(), 0, 0)
                : StoredJson.Read<ProcedurePosition>(saved)
        );
        var procedure = position.Procedure;

        var round = await workforce.Compute.RunNextAsync(procedure.Next);
        while (round is not null)
        {
            trace.Enter(round.Stage);
            var runner = new RoundRunner(id, study, workforce, round, position.Round);
            CheckLimit(position.StepsBefore + runner.Steps);
            await WarnIfLongAsync(runner, cancellation);
            Meter.Begin(runner, position);

            var outcomes = await RunRoundAsync(runner, position, cancellation);
            var elapsed = runner.Elapsed;
            Meter.End();
            position = new ProcedurePosition(
                procedure,
                RoundProgress.None(),
                position.StepsBefore + runner.Steps,
                position.ReplicationsBefore + runner.Replications
            );
            round = await workforce.Compute.RunNextAsync(() =>
            {
                procedure.Accept(outcomes, elapsed);
                return procedure.Next();
            });
        }

        return await workforce.Compute.RunNextAsync(() => Plan.Conclude(procedure));
    }

    private async Task<Outcome[]> RunRoundAsync(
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
        var (json, cost) = await workforce.Compute.RunNextAsync(() =>
        {
            long start = Stopwatch.GetTimestamp();
            return (StoredJson.Write(position), Stopwatch.GetElapsedTime(start));
        });
        await save(json);

        // The first is slow only because the serialiser is new.
        var spacing = json.Length < 1 << 20 ? TimeSpan.Zero : cost / CheckpointShare;
        checkpointDue = Task.Delay(spacing > settings.CheckpointEvery ? spacing : settings.CheckpointEvery);
    }

    private void CheckLimit(double steps)
    {
        if (steps > settings.MaxSteps)
        {
            throw new InputException(
                null,
                $"The study needs at least {Figures.Number(steps)} model steps, and this cluster's limit for one study is {Figures.Number(settings.MaxSteps)}.",
                "Ask for less precision or fewer replications, or ask the operator to raise --max-steps."
            );
        }
    }

    // Speed so far is mostly the compiler's, so before a stage that looks long a few batches are timed and thrown away.
    private async Task WarnIfLongAsync(RoundRunner runner, CancellationToken cancellation)
    {
        const double Hour = 3600,
            Comfortable = 300,
            Trial = 1;
        var (pace, dispatcher) = (study.BatchSizer, workforce.Dispatcher);
        var request = runner.Round.Work.OfType<Replications>().FirstOrDefault();
        while (request is not null && Seconds() > Hour / 2 && pace.SecondsMeasured < Trial)
        {
            var part = request with { To = request.From + pace.Batch(double.MaxValue, threads: 1) };
            var delivery = await dispatcher.RunAsync(
                await dispatcher.AcquireAsync(id, cancellation),
                new WorkRequest(id) { Part = part },
                cancellation
            );
            pace.Record(part.To - part.From, delivery.Seconds);
        }

        if (Seconds() > Hour)
        {
            Meter.Notice = (
                $"The {runner.Round.Stage} will take about {Figures.Duration(Seconds())} on {Figures.Count(dispatcher.Threads, "thread")}. "
                + (
                    runner.Round.Shorten is { } shorten
                        ? $"To finish in about {Figures.Duration(Comfortable)}: {shorten(Comfortable / Seconds())}"
                        : ""
                )
            ).TrimEnd();
        }

        double Seconds() => (runner.StepsLeft + runner.Round.LaterSteps) * pace.SecondsPerStep / dispatcher.Threads;
    }
}
