using System.Diagnostics;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Workers;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Keeps count of a running study's work and speed, for people and telemetry. Nothing in a result depends on it.
/// </summary>
internal sealed class StudyMeter(LoadedStudy study, Dispatcher dispatcher)
{
    private const double MinSeconds = 1e-6;

    private static readonly TimeSpan SpeedWindow = TimeSpan.FromSeconds(10);

    private readonly Queue<StepCount> recent = new();
    private StepCount atStart;
    private int mostSilos = 1;

    // The current round, or the last; the work of those before it; and when it ended, if it has.
    private RoundRunner? runner;
    private double stepsBefore;
    private long replicationsBefore;
    private long? roundEnded;

    public string? Notice { get; set; }

    private double StepsDone => stepsBefore + (runner is null ? 0 : runner.Steps - runner.StepsLeft);

    public void BeginRound(RoundRunner round, ProcedurePosition position)
    {
        bool isFirst = runner is null;
        runner = round;
        stepsBefore = position.StepsBefore;
        replicationsBefore = position.ReplicationsBefore;
        roundEnded = null;
        if (isFirst)
        {
            atStart = new StepCount(Stopwatch.GetTimestamp(), StepsDone);
            recent.Enqueue(atStart);
        }
    }

    public void EndRound() => roundEnded = Stopwatch.GetTimestamp();

    /// <summary>Adds the figures of progress to a status.</summary>
    public StudyStatus Fill(StudyStatus status)
    {
        if (runner is null)
            return status;

        var now = new StepCount(Stopwatch.GetTimestamp(), StepsDone);
        double speed = RecentSpeed(now);
        double stepsLeft = Math.Max(0, runner.StepsLeft) + runner.Round.LaterSteps;
        double seconds = Stopwatch.GetElapsedTime(atStart.Timestamp, roundEnded ?? now.Timestamp).TotalSeconds;
        mostSilos = Math.Max(mostSilos, dispatcher.Silos.Count);
        return status with
        {
            Stage = runner.Round.Stage,
            Progress = now.Steps / Math.Max(1, now.Steps + stepsLeft),
            ReplicationsDone = replicationsBefore + runner.Replications - runner.ReplicationsLeft,
            ReplicationsPlanned = replicationsBefore + runner.Replications,
            StepsPerSecond = speed,
            SecondsLeft = speed > 0 ? stepsLeft / speed : null,
            Leaders = [.. runner.Round.Leaders.Select(WithName)],
            Objective = runner.Round.Objective,
            Year = runner.Year,
            Notice = Notice,
            Effort = new SimulationEffort(seconds, (long)Math.Round(now.Steps - atStart.Steps), mostSilos),
        };
    }

    private double RecentSpeed(StepCount now)
    {
        while (recent.Count > 1 && Stopwatch.GetElapsedTime(recent.Peek().Timestamp, now.Timestamp) > SpeedWindow)
            recent.Dequeue();
        var oldest = recent.Peek();
        recent.Enqueue(now);

        double seconds = Stopwatch.GetElapsedTime(oldest.Timestamp, now.Timestamp).TotalSeconds;
        return (now.Steps - oldest.Steps) / Math.Max(MinSeconds, seconds);
    }

    // A search's leaders are candidates, not the study's alternatives.
    private NamedLeader WithName(LeadingAlternative leader)
    {
        var alternative = study.Plan.Alternatives.ElementAtOrDefault(leader.Alternative);
        return new NamedLeader(
            alternative?.Name ?? $"candidate {leader.Alternative + 1}",
            leader.Mean,
            leader.HalfWidth
        );
    }

    private readonly record struct StepCount(long Timestamp, double Steps);
}
