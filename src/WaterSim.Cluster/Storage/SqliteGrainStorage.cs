using Microsoft.Data.Sqlite;
using Orleans.Storage;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Storage;

/// <summary>
/// The embedded silo's grain store: one table in the result folder. A study has one checkpoint, so each is one
/// transaction.
/// </summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IDisposable
{
    private const int Corrupt = 11,
        NotADatabase = 26;

    private readonly StateFormat format = new();
    private readonly Lock gate = new();
    private SqliteConnection? connection;

    /// <summary>Called before any grain is. The silo starts first, while the study is still being read.</summary>
    public void Open(string path, Action? discard)
    {
        connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
        );
        try
        {
            connection.Open();
            StateFormat.Check((long)Execute("PRAGMA user_version")!, path);

            // With a write-ahead log, NORMAL survives a kill whole, and a power cut with only the last checkpoints
            // lost.
            Execute(
                $"""
                PRAGMA auto_vacuum = FULL; PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
                CREATE TABLE IF NOT EXISTS grains (id TEXT PRIMARY KEY, version INTEGER NOT NULL, state BLOB NOT NULL);
                PRAGMA user_version = {StateFormat.Current};
                """
            );
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is Corrupt or NotADatabase)
        {
            connection.Dispose();
            if (discard is null)
                throw new InputException(
                    new Location(path),
                    "The saved progress is damaged.",
                    "Add --overwrite to start the study again."
                );
            discard();
            Open(path, null);
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Use(() =>
        {
            var id = ("$id", (object)$"{grainId}/{stateName}");
            byte[]? state = (byte[]?)Execute("SELECT state FROM grains WHERE id = $id", id);
            grainState.RecordExists = state is not null;
            grainState.ETag = Execute("SELECT version FROM grains WHERE id = $id", id)?.ToString();
            grainState.State = state is null
                ? Activator.CreateInstance<T>()
                : format.Deserialize<T>(new BinaryData(state));
        });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Use(() =>
        {
            object? version = Execute(
                """
                INSERT INTO grains VALUES ($id, 1, $state)
                ON CONFLICT (id) DO UPDATE SET version = version + 1, state = $state WHERE version = $expected
                RETURNING version
                """,
                ("$id", $"{grainId}/{stateName}"),
                ("$state", format.Serialize(grainState.State).ToArray()),
                ("$expected", long.Parse(grainState.ETag ?? "0"))
            );
            grainState.ETag = version?.ToString()
                ?? throw new InconsistentStateException($"{grainId} was written by another activation.");
            grainState.RecordExists = true;
        });

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Use(() =>
        {
            Execute("DELETE FROM grains WHERE id = $id", ("$id", $"{grainId}/{stateName}"));
            (grainState.State, grainState.ETag, grainState.RecordExists) = (Activator.CreateInstance<T>(), null, false);
        });

    public void Dispose()
    {
        lock (gate)
            connection?.Dispose();
    }

    private Task Use(Action action) =>
        Task.Run(() =>
        {
            try
            {
                lock (gate)
                    action();
            }
            catch (SqliteException exception)
            {
                throw new LocalStoreException(
                    $"Progress cannot be saved in {connection!.DataSource}: {exception.Message}\nFree some space or mend the folder, and run the same command again."
                );
            }
        });

    private object? Execute(string sql, params (string Name, object Value)[] parameters)
    {
        using var command = connection!.CreateCommand();
        command.CommandText = sql;
        foreach (var (name, value) in parameters)
            command.Parameters.AddWithValue(name, value);
        return command.ExecuteScalar();
    }
}

/// <summary>A local disk failed. Unlike a lost Redis, that is not waited out.</summary>
internal sealed class LocalStoreException(string message) : IOException(message);
