using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Terminal;

/// <summary>Puts a running study's progress into words.</summary>
internal static class ProgressText
{
    public static string Stage(StudyStatus status) => status.Stage ?? "starting";

    /// <summary>Rounded down, so that 100% means done.</summary>
    public static string Percent(StudyStatus status) => $"{Math.Floor(100 * status.Progress)}%";

    public static string Details(StudyStatus status)
    {
        List<string> parts = [];
        if (status.ReplicationsPlanned > status.ReplicationsDone)
            parts.Add($"{status.ReplicationsDone:N0} of {status.ReplicationsPlanned:N0} replications");
        if (status.Year is { } year)
            parts.Add($"year {year}");
        if (status.Objective is { } objective)
            parts.Add($"objective about {Figures.Number(objective)}");
        parts.Add(Speed(status.StepsPerSecond));
        if (status.SecondsLeft is { } seconds)
            parts.Add($"{Figures.Duration(seconds)} left");
        return string.Join(", ", parts);
    }

    /// <param name="cause">Null when the outage is over.</param>
    public static string Outage(string? cause) =>
        cause is null
            ? "The cluster answers again."
            : "The cluster is not answering. The study is safe, and this will keep trying.";

    private static string Speed(double stepsPerSecond) =>
        stepsPerSecond >= 1e6
            ? $"{stepsPerSecond / 1e6:0.#} million steps a second"
            : $"{stepsPerSecond:N0} steps a second";
}
