using System.Text.Json;
using Orleans.Storage;
using WaterSim.Core.Input;
using WaterSim.Core.Storage;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Storage;

/// <summary>How grain state is stored, in SQLite and in Redis alike: <c>{"Format": 1, "State": {...}}</c>.</summary>
internal sealed class StateFormat : IGrainStorageSerializer
{
    public const int Current = 1;

    /// <exception cref="InputException">A later release wrote the store.</exception>
    public static void Check(long format, string store)
    {
        if (format > Current)
        {
            throw new InputException(
                null,
                $"{store} has format {format}, written by a later WaterSim. This one, {Release.Version}, reads format {Current}.",
                "Upgrade WaterSim. Nothing there has been changed."
            );
        }
    }

    public BinaryData Serialize<T>(T? input) => new(StoredJson.Write(new Envelope<T?>(Current, input)));

    public T Deserialize<T>(BinaryData input)
    {
        // The format is written first, so it can be checked before anything else is interpreted.
        var reader = new Utf8JsonReader(input.ToMemory().Span);
        if (reader.Read() && reader.Read() && reader.Read() && reader.TokenType == JsonTokenType.Number)
            Check(reader.GetInt64(), "The stored state");
        return StoredJson.Read<Envelope<T>>(input.ToMemory().Span).State;
    }

    private sealed record Envelope<T>(int Format, T State);
}
