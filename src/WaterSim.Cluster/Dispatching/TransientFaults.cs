using System.Text.Json;
using Microsoft.Extensions.Logging;
using Orleans.Serialization;
using Orleans.Storage;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Dispatching;

/// <summary>
/// Tells a lost silo or store, which is worth waiting out, from a fault that would only happen again.
/// </summary>
internal static class TransientFaults
{
    public static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);

    // Outages surface as too many types to list, so the lists are of those that are not outages.
    public static bool IsTransient(Exception exception, CancellationToken cancellation) =>
        !cancellation.IsCancellationRequested && !IsFinal(exception) && !IsDefect(exception);

    /// <summary>Tries until an attempt succeeds or fails for good.</summary>
    /// <param name="purpose">Completes "Could not ...", for the log.</param>
    public static async Task<T> RetryAsync<T>(
        Func<Task<T>> attempt,
        string purpose,
        ILogger log,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            try
            {
                return await attempt();
            }
            catch (Exception exception) when (IsTransient(exception, cancellation))
            {
                log.Retrying(purpose, exception.Message);
                await Task.Delay(RetryDelay, cancellation);
            }
        }
    }

    public static Task RetryAsync(Func<Task> attempt, string purpose, ILogger log, CancellationToken cancellation) =>
        RetryAsync(WithResult(attempt), purpose, log, cancellation);

    /// <summary>Lets an attempt that returns nothing pass for one that returns something.</summary>
    public static Func<Task<bool>> WithResult(Func<Task> attempt) =>
        async () =>
        {
            await attempt();
            return true;
        };

    private static bool IsFinal(Exception exception) =>
        exception is StudyFailedException or InputException or InconsistentStateException
        || exception.GetBaseException() is LocalStoreException;

    private static bool IsDefect(Exception exception) =>
        exception
            is JsonException
                or NotSupportedException
                or SerializerException
                or NullReferenceException
                or IndexOutOfRangeException
                or InvalidCastException
                or ArgumentException;
}
