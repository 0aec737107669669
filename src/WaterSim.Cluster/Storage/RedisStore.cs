using System.Diagnostics;
using StackExchange.Redis;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Storage;

/// <summary>
/// A silo's connection to Redis: what it checks there before it joins, and keeps there while it is a member.
/// </summary>
internal sealed class RedisStore(ConnectionMultiplexer connection) : IDisposable
{
    private const string FormatKey = "watersim/format";
    private const string FingerprintKey = "watersim/fingerprint";
    private const int CommandTimeoutMilliseconds = 10_000;
    private const int ReconnectEveryMilliseconds = 500;

    private static readonly TimeSpan FingerprintLife = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TimeToConnect = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(250);
    private static readonly string[] SignsOfRefusal = ["NOAUTH", "WRONGPASS", "AuthenticationFailure"];

    private Timer? heartbeat;

    public IConnectionMultiplexer Connection => connection;

    private IDatabase Database => connection.GetDatabase();

    /// <exception cref="IOException">Redis refuses this silo, or does not answer.</exception>
    public static async Task<RedisStore> ConnectAsync(ConfigurationOptions given, CancellationToken cancellation)
    {
        var options = WithOurPolicies(given);
        var connection = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
        if (await FirstAnswerAsync(connection, cancellation) is not { } fault)
            return new RedisStore(connection);

        await connection.DisposeAsync();
        string host = string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString));
        if (IsRefusal(fault))
        {
            throw new IOException(
                $"Redis at {host} and this silo do not accept each other.\n"
                    + "Set WATERSIM_REDIS_PASSWORD, and for TLS with a private authority, --redis-ca."
            );
        }

        throw new IOException(
            $"Redis at {host} does not answer.\nCheck that it is running, and add ,ssl=true if it uses TLS."
        );
    }

    /// <summary>
    /// Refuses a store of a later format, or one in use by silos that would compute other bits. Writes nothing unless
    /// both are in order.
    /// </summary>
    public async Task JoinAsync(string fingerprint)
    {
        long? format = (long?)await Database.StringGetAsync(FormatKey);
        StateFormat.Check(format ?? StateFormat.Current, "This Redis");

        await Database.StringSetAsync(FingerprintKey, fingerprint, FingerprintLife, When.NotExists);
        string? theirs = await Database.StringGetAsync(FingerprintKey);
        if (theirs is not null && theirs != fingerprint)
        {
            throw new InputException(
                null,
                $"The cluster's silos have release and arithmetic {theirs}, and this one has {fingerprint}, "
                    + "so their results could differ.",
                "Install the same release, "
                    + $"or stop all the others, wait {FingerprintLife.TotalSeconds} s, and start them on this one."
            );
        }

        await Database.StringSetAsync(FormatKey, StateFormat.Current);
        heartbeat = new Timer(_ => Renew(fingerprint), null, FingerprintLife / 3, FingerprintLife / 3);
    }

    /// <summary>The ways in which this Redis could lose a study.</summary>
    public async Task<List<string>> RisksAsync()
    {
        if (await InfoAsync() is not { } info)
        {
            return
            [
                "Redis would not say whether it keeps its data. "
                    + "Check that it has \"appendonly yes\" and \"maxmemory-policy noeviction\".",
            ];
        }

        List<string> risks = [];
        if (!info["aof_enabled"].Contains("1"))
            risks.Add("Redis has no append-only file, so its restart would lose studies. Set \"appendonly yes\".");

        string? policy = info["maxmemory_policy"].FirstOrDefault();
        if (policy is not (null or "noeviction"))
        {
            risks.Add(
                $"Redis may evict studies when its memory is full (policy {policy}). "
                    + "Set \"maxmemory-policy noeviction\"."
            );
        }

        return risks;
    }

    public void Dispose()
    {
        heartbeat?.Dispose();
        connection.Dispose();
    }

    private static ConfigurationOptions WithOurPolicies(ConfigurationOptions given)
    {
        var options = given.Clone();
        options.AllowAdmin = true;
        options.AbortOnConnectFail = false;
        options.ReconnectRetryPolicy = new LinearRetry(ReconnectEveryMilliseconds);
        options.AsyncTimeout = CommandTimeoutMilliseconds;
        options.SyncTimeout = CommandTimeoutMilliseconds;

        // While Redis is away a write fails at once, so a study goes on computing instead of waiting.
        options.BacklogPolicy = BacklogPolicy.FailFast;
        return options;
    }

    /// <summary>Waits for a Redis that may still be starting.</summary>
    /// <returns>Null once it answers; otherwise its refusal, or the last fault.</returns>
    private static async Task<RedisException?> FirstAnswerAsync(
        ConnectionMultiplexer connection,
        CancellationToken cancellation
    )
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                await connection.GetDatabase().KeyExistsAsync(FormatKey);
                return null;
            }
            catch (RedisException fault)
            {
                if (IsRefusal(fault) || waited.Elapsed >= TimeToConnect)
                    return fault;
            }

            await Task.Delay(BetweenTries, cancellation);
        }
    }

    private static bool IsRefusal(RedisException fault) => SignsOfRefusal.Any(fault.ToString().Contains);

    // A write that fails is dropped, since the next will do as well.
    private void Renew(string fingerprint) =>
        Database
            .StringSetAsync(FingerprintKey, fingerprint, FingerprintLife)
            .ContinueWith(write => write.Exception, TaskScheduler.Default);

    /// <summary>What the INFO command says, by name; null if it is not allowed.</summary>
    private async Task<ILookup<string, string>?> InfoAsync()
    {
        try
        {
            var reply = await Database.ExecuteAsync("INFO");
            string[] lines = reply.ToString().Split('\n', StringSplitOptions.TrimEntries);
            var pairs = lines.Select(line => line.Split(':', 2)).Where(pair => pair.Length == 2);
            return pairs.ToLookup(pair => pair[0], pair => pair[1]);
        }
        catch (RedisException)
        {
            return null;
        }
    }
}
