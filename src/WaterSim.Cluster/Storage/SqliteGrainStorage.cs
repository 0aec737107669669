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
    // SQLite's codes.
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    // With a write-ahead log, NORMAL survives a kill whole, and a power cut with only the last checkpoints lost.
    private const string Prepare = """
        PRAGMA auto_vacuum = FULL;
        PRAGMA locking_mode = EXCLUSIVE;
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = NORMAL;
        CREATE TABLE IF NOT EXISTS grains (id TEXT PRIMARY KEY, version INTEGER NOT NULL, state BLOB NOT NULL);
        """;

    // Returns nothing if another writer has come between.
    private const string WriteIfUnchanged = """
        INSERT INTO grains VALUES ($id, 1, $state)
        ON CONFLICT (id) DO UPDATE SET version = version + 1, state = $state WHERE version = $expected
        RETURNING version
        """;

    private readonly StateFormat format = new();
    private readonly Lock gate = new();
    private SqliteConnection? connection;

    private SqliteConnection Connection => connection ?? throw new InvalidOperationException("The store is not open.");

    /// <summary>Called before any grain is. The silo starts first, while the study is still being read.</summary>
    /// <param name="discard">Removes the file if it is damaged; with none, that is an error.</param>
    public void Open(string path, Action? discard)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false };
        connection = new SqliteConnection(settings.ToString());
        try
        {
            connection.Open();
            StateFormat.Check(Convert.ToInt64(Execute("PRAGMA user_version")), path);
            Execute($"{Prepare} PRAGMA user_version = {StateFormat.Current};");
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is Corrupt or NotADatabase)
        {
            connection.Dispose();
            if (discard is null)
            {
                throw new InputException(
                    new Location(path),
                    "The saved progress is damaged.",
                    "Add --overwrite to start the study again."
                );
            }

            discard();
            Open(path, discard: null);
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        UseAsync(() =>
        {
            var id = IdParameter(grainId, stateName);
            byte[]? state = (byte[]?)Execute("SELECT state FROM grains WHERE id = $id", id);
            grainState.RecordExists = state is not null;
            grainState.ETag = Execute("SELECT version FROM grains WHERE id = $id", id)?.ToString();
            grainState.State = state is null
                ? Activator.CreateInstance<T>()
                : format.Deserialize<T>(new BinaryData(state));
        });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        UseAsync(() =>
        {
            byte[] state = format.Serialize(grainState.State).ToArray();
            long expected = long.Parse(grainState.ETag ?? "0");
            var id = IdParameter(grainId, stateName);
            if (Execute(WriteIfUnchanged, id, ("$state", state), ("$expected", expected)) is not long version)
                throw new InconsistentStateException($"{grainId} was written by another activation.");

            grainState.ETag = version.ToString();
            grainState.RecordExists = true;
        });

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        UseAsync(() =>
        {
            Execute("DELETE FROM grains WHERE id = $id", IdParameter(grainId, stateName));
            grainState.State = Activator.CreateInstance<T>();
            grainState.ETag = null;
            grainState.RecordExists = false;
        });

    public void Dispose()
    {
        lock (gate)
            connection?.Dispose();
    }

    private static (string Name, object Value) IdParameter(GrainId grain, string stateName) =>
        ("$id", $"{grain}/{stateName}");

    // SQLite blocks, so it is kept off the grain's scheduler.
    private Task UseAsync(Action action) =>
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
                    $"Progress cannot be saved in {Connection.DataSource}: {exception.Message}\n"
                        + "Free some space or mend the folder, and run the same command again."
                );
            }
        });

    private object? Execute(string sql, params (string Name, object Value)[] parameters)
    {
        using var command = Connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (name, value) in parameters)
            command.Parameters.AddWithValue(name, value);
        return command.ExecuteScalar();
    }
}

/// <summary>A local disk failed. Unlike a lost Redis, that is not waited out.</summary>
internal sealed class LocalStoreException(string message) : IOException(message);
