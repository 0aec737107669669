using System.Text.Json;
using WaterSim.Core.Models;

namespace WaterSim.BlackBox.Commands;

/// <summary>Reads the line of JSON with which a program answers a request.</summary>
internal static class CommandReply
{
    private const int MaxLettersQuoted = 200;

    /// <param name="id">What the reply must repeat; null if the program was started for this one request.</param>
    /// <exception cref="InvalidDataException">It is no answer. The message says why, as a clause.</exception>
    public static void Read(string line, long? id, IReadOnlyList<Output> outputs, Span<double> values)
    {
        string quoted = line.Length > MaxLettersQuoted ? $"{line[..MaxLettersQuoted]}..." : line;
        if (ParseObject(line) is not { } reply)
        {
            throw new InvalidDataException(
                $"it wrote a line that is not a JSON object (send logs to standard error): {quoted}"
            );
        }

        if (Property(reply, "error", JsonValueKind.String) is { } error)
            throw new InvalidDataException($"it reported: {error}");

        // Without this, one stray line would shift every later answer to the wrong replication.
        if (id is not null && Number(reply, "id") != id)
            throw new InvalidDataException($"its answer did not repeat the request's \"id\", {id}: {quoted}");

        var numbers = Property(reply, "outputs", JsonValueKind.Object) ?? reply;
        foreach (var (i, output) in outputs.Index())
        {
            values[i] = Number(numbers, output.Name)
                ?? throw new InvalidDataException($"its answer had no finite number for \"{output.Name}\": {quoted}");
        }
    }

    private static JsonElement? ParseObject(string line)
    {
        try
        {
            var parsed = JsonElement.Parse(line);
            return parsed.ValueKind == JsonValueKind.Object ? parsed : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static JsonElement? Property(JsonElement owner, string name, JsonValueKind kind) =>
        owner.TryGetProperty(name, out var value) && value.ValueKind == kind ? value : null;

    private static double? Number(JsonElement owner, string name)
    {
        if (Property(owner, name, JsonValueKind.Number) is not { } value)
            return null;
        return value.TryGetDouble(out double number) && double.IsFinite(number) ? number : null;
    }
}
