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
                $"{store} has format {format}, written by a later WaterSim. "
                    + $"This one, {Release.Version}, reads format {Current}.",
                "Upgrade WaterSim. Nothing there has been changed."
            );
        }
    }

    public BinaryData Serialize<T>(T? input) => new(StoredJson.Write(new Envelope<T?>(Current, input)));

    public T Deserialize<T>(BinaryData input)
    {
        var json = input.ToMemory().Span;
        if (FormatOf(json) is { } format)
            Check(format, "The stored state");
        return StoredJson.Read<Envelope<T>>(json).State;
    }

    // The format is written first, so it can be checked before anything else is interpreted.
    private static long? FormatOf(ReadOnlySpan<byte> json)
    {
        // The opening brace, the key, and its value.
        var reader = new Utf8JsonReader(json);
        bool hasValue = reader.Read() && reader.Read() && reader.Read();
        return hasValue && reader.TokenType == JsonTokenType.Number ? reader.GetInt64() : null;
    }

    private sealed record Envelope<T>(int Format, T State);
}
