using System.Net;
using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Coordination;

namespace WaterSim.Cluster.Telemetry;

/// <summary>Every structured log message of ours.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Study {Study} ({Question}) started; resumed: {Resumed}")]
    public static partial void StudyStarted(this ILogger log, string study, string question, bool resumed);

    [LoggerMessage(2, LogLevel.Information, "Study {Study} ended: {State}")]
    public static partial void StudyEnded(this ILogger log, string study, StudyState state);

    [LoggerMessage(3, LogLevel.Information, "Study {Study} paused")]
    public static partial void StudyPaused(this ILogger log, string study);

    [LoggerMessage(4, LogLevel.Error, "Study {Study} failed unexpectedly")]
    public static partial void StudyThrew(this ILogger log, string study, Exception exception);

    [LoggerMessage(
        5,
        LogLevel.Warning,
        "Study {Study} has a newer checkpoint than this activation's, which steps down"
    )]
    public static partial void Superseded(this ILogger log, string study);

    [LoggerMessage(6, LogLevel.Warning, "Silo {Silo} gets no work until it answers: {Cause}")]
    public static partial void SiloFailed(this ILogger log, SiloAddress silo, string cause);

    [LoggerMessage(
        7,
        LogLevel.Error,
        "Silo {Silo} gets no work: its release and arithmetic are {Theirs}, and ours {Ours}"
    )]
    public static partial void SiloDiffers(this ILogger log, SiloAddress silo, string theirs, string ours);

    [LoggerMessage(8, LogLevel.Warning, "Could not {Purpose}; will try again: {Cause}")]
    public static partial void Retrying(this ILogger log, string purpose, string cause);

    [LoggerMessage(9, LogLevel.Warning, "{Risk}")]
    public static partial void Unsafe(this ILogger log, string risk);

    [LoggerMessage(
        10,
        LogLevel.Information,
        "Silo ready with {Threads} threads: silos on {Silo}, clients on {Gateway}, dashboard on {Dashboard}"
    )]
    public static partial void Ready(
        this ILogger log,
        int threads,
        IPEndPoint silo,
        IPEndPoint gateway,
        string dashboard
    );
}
