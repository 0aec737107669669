using StackExchange.Redis;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Storage;

/// <summary>What a silo checks in Redis before it joins, and keeps there while it is a member.</summary>
internal sealed class RedisStore(ConnectionMultiplexer connection) : IDisposable
{
    private const string FormatKey = "watersim/format",
        FingerprintKey = "watersim/fingerprint";
    private static readonly TimeSpan FingerprintLife = TimeSpan.FromSeconds(15),
        LongestWait = TimeSpan.FromSeconds(10);

    private Timer? heartbeat;

    public IConnectionMultiplexer Connection => connection;

    public static async Task<RedisStore> ConnectAsync(ConfigurationOptions given, CancellationToken cancellation)
    {
        var options = given.Clone();
        options.AllowAdmin = true;
        options.AbortOnConnectFail = false;
        options.ReconnectRetryPolicy = new LinearRetry(500);
        options.AsyncTimeout = options.SyncTimeout = 10_000;

        // While Redis is away a write fails at once, so a study goes on computing instead of waiting.
        options.BacklogPolicy = BacklogPolicy.FailFast;
        var connection = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
        for (long start = TimeProvider.System.GetTimestamp(); ; await Task.Delay(250, cancellation))
        {
            try
            {
                await connection.GetDatabase().KeyExistsAsync(FormatKey);
                return new RedisStore(connection);
            }
            catch (RedisException exception)
            {
                bool isRefused =
                    exception.ToString() is var cause
                    && (
                        cause.Contains("NOAUTH")
                        || cause.Contains("WRONGPASS")
                        || cause.Contains("AuthenticationFailure")
                    );
                if (!isRefused && TimeProvider.System.GetElapsedTime(start) < LongestWait)
                    continue;
                await connection.DisposeAsync();
                throw new IOException(
                    isRefused
                        ? $"Redis at {Host(options)} and this silo do not accept each other.\nSet WATERSIM_REDIS_PASSWORD, and for TLS with a private authority, --redis-ca."
                        : $"Redis at {Host(options)} does not answer.\nCheck that it is running, and add ,ssl=true if it uses TLS."
                );
            }
        }
    }

    /// <summary>
    /// Refuses a store of a later format, or one in use by silos that would compute other bits. Writes nothing unless
    /// both are in order.
    /// </summary>
    public async Task JoinAsync(string fingerprint)
    {
        var database = connection.GetDatabase();
        StateFormat.Check((long?)await database.StringGetAsync(FormatKey) ?? StateFormat.Current, "This Redis");
        await database.StringSetAsync(FingerprintKey, fingerprint, FingerprintLife, When.NotExists);
        if ((string?)await database.StringGetAsync(FingerprintKey) is { } theirs && theirs != fingerprint)
        {
            throw new InputException(
                null,
                $"The cluster's silos have release and arithmetic {theirs}, and this one has {fingerprint}, so their results could differ.",
                $"Install the same release, or stop all the others, wait {FingerprintLife.TotalSeconds} s, and start them on this one."
            );
        }

        await database.StringSetAsync(FormatKey, StateFormat.Current);
        heartbeat = new Timer(
            _ =>
                database
                    .StringSetAsync(FingerprintKey, fingerprint, FingerprintLife)
                    .ContinueWith(write => write.Exception, TaskScheduler.Default),
            null,
            FingerprintLife / 3,
            FingerprintLife / 3
        );
    }

    /// <summary>The ways in which this Redis could lose a study.</summary>
    public async Task<List<string>> RisksAsync()
    {
        try
        {
            string info = (await connection.GetDatabase().ExecuteAsync("INFO")).ToString();
            var facts = info.Split('\n', StringSplitOptions.TrimEntries)
                .Select(line => line.Split(':', 2))
                .Where(pair => pair.Length == 2)
                .ToLookup(pair => pair[0], pair => pair[1]);
            List<string> risks = [];
            if (!facts["aof_enabled"].Contains("1"))
                risks.Add("Redis has no append-only file, so its restart would lose studies. Set \"appendonly yes\".");
            if (facts["maxmemory_policy"].FirstOrDefault() is { } policy and not "noeviction")
                risks.Add(
                    $"Redis may evict studies when its memory is full (policy {policy}). Set \"maxmemory-policy noeviction\"."
                );
            return risks;
        }
        catch (RedisException)
        {
            return
            [
                "Redis would not say whether it keeps its data. Check that it has \"appendonly yes\" and \"maxmemory-policy noeviction\".",
            ];
        }
    }

    public void Dispose()
    {
        heartbeat?.Dispose();
        connection.Dispose();
    }

    private static string Host(ConfigurationOptions options) =>
        string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString));
}
