using System.Diagnostics;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Keeps count of a running study's work and speed, for people and telemetry. Nothing in a result depends on it.
/// </summary>
internal sealed class StudyMeter(LoadedStudy study, Dispatcher dispatcher)
{
    private static readonly TimeSpan SpeedWindow = TimeSpan.FromSeconds(10);

    private readonly Queue<(long Time, double Steps)> recent = new();
    private RoundRunner? runner;
    private double stepsBefore,
        stepsAtStart;
    private long replicationsBefore,
        started,
        ended;
    private int silos = 1;

    public string? Notice { get; set; }

    private double StepsDone => stepsBefore + (runner is null ? 0 : runner.Steps - runner.StepsLeft);

    public void Begin(RoundRunner round, ProcedurePosition position)
    {
        bool isFirst = runner is null;
        (runner, stepsBefore, replicationsBefore, ended) = (
            round,
            position.StepsBefore,
            position.ReplicationsBefore,
            0
        );
        if (!isFirst)
            return;
        (started, stepsAtStart) = (Stopwatch.GetTimestamp(), StepsDone);
        recent.Enqueue((started, stepsAtStart));
    }

    public void End() => ended = Stopwatch.GetTimestamp();

    public StudyStatus Fill(StudyStatus status)
    {
        if (runner is null)
            return status;

        long now = Stopwatch.GetTimestamp();
        while (recent.Count > 1 && Stopwatch.GetElapsedTime(recent.Peek().Time, now) > SpeedWindow)
            recent.Dequeue();
        var (then, stepsThen) = recent.Peek();
        recent.Enqueue((now, StepsDone));

        double speed = (StepsDone - stepsThen) / Math.Max(1e-6, Stopwatch.GetElapsedTime(then, now).TotalSeconds);
        double left = Math.Max(0, runner.StepsLeft) + runner.Round.LaterSteps;
        silos = Math.Max(silos, dispatcher.Silos.Count);
        var alternatives = study.Plan.Alternatives;
        return status with
        {
            Stage = runner.Round.Stage,
            Progress = StepsDone / Math.Max(1, StepsDone + left),
            ReplicationsDone = replicationsBefore + runner.Replications - runner.ReplicationsLeft,
            ReplicationsPlanned = replicationsBefore + runner.Replications,
            StepsPerSecond = speed,
            SecondsLeft = speed > 0 ? left / speed : null,
            Leaders =
            [
                .. runner.Round.Leaders.Select(leader => new NamedLeader(
                    alternatives.ElementAtOrDefault(leader.Alternative)?.Name ?? $"candidate {leader.Alternative + 1}",
                    leader.Mean,
                    leader.HalfWidth
                )),
            ],
            Objective = runner.Round.Objective,
            Year = runner.Year,
            Notice = Notice,
            Effort = new SimulationEffort(
                Stopwatch.GetElapsedTime(started, ended == 0 ? now : ended).TotalSeconds,
                (long)Math.Round(StepsDone - stepsAtStart),
                silos
            ),
        };
    }
}
