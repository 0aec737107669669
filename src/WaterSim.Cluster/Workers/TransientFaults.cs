using System.Text.Json;
using Microsoft.Extensions.Logging;
using Orleans.Serialization;
using Orleans.Storage;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Tells a lost silo or store, which is worth waiting out, from a fault that would only happen again.
/// </summary>
internal static class TransientFaults
{
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    // Outages surface as too many types to list, so the list is of those that are not outages.
    public static bool Is(Exception exception, CancellationToken cancellation) =>
        !cancellation.IsCancellationRequested
        && exception
            is not (
                StudyFailedException
                or InputException
                or InconsistentStateException
                or JsonException
                or NotSupportedException
                or SerializerException
                or NullReferenceException
                or IndexOutOfRangeException
                or InvalidCastException
                or ArgumentException
            )
        && exception.GetBaseException() is not Storage.LocalStoreException;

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
            catch (Exception exception) when (Is(exception, cancellation))
            {
                log.Retrying(purpose, exception.Message);
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    public static Task RetryAsync(Func<Task> attempt, string purpose, ILogger log, CancellationToken cancellation) =>
        RetryAsync(
            async () =>
            {
                await attempt();
                return true;
            },
            purpose,
            log,
            cancellation
        );
}
