using System.Text.Json;
using System.Text.Json.Nodes;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Experiments.Procedures;

namespace WaterSim.BlackBox.Commands;

/// <summary>
/// Asks a program for whole replications. A failed one is asked for again with the same seed, so a retry cannot change
/// a result.
/// </summary>
internal sealed class CommandRun(CommandModel model) : WholeRun, IDisposable
{
    private const int LongestQuote = 200;

    private ChildProcess? child;
    private long requests;

    public override void Observe(Span<double> outputs)
    {
        for (int attempt = 1; ; attempt++)
        {
            if (Attempt(outputs) is not { } fault)
                return;

            string errors = child!.Abort();
            Dispose();
            if (attempt <= model.Retries)
                continue;
            string output =
                errors.Length > 0
                    ? $"Its error output ends:\n  {errors.ReplaceLineEndings("\n  ")}"
                    : "It wrote nothing to standard error.";
            throw new ReplicationException(
                Replica,
                new IOException(
                    $"The program {model.Command[0]} failed {Figures.Count(attempt, "time")}; the last time, {fault}.\n{output}"
                )
            );
        }
    }

    public void Dispose()
    {
        child?.Dispose();
        child = null;
    }

    /// <returns>What went wrong, or null.</returns>
    private string? Attempt(Span<double> outputs)
    {
        var request = Request();
        child ??= new ChildProcess(
            model.OneProcessEach ? [.. model.Command.Select(word => Fill(word, request))] : model.Command,
            model.Folder,
            model.Where
        );
        using var deadline = new CancellationTokenSource(model.Timeout);
        try
        {
            child.Send(request.ToJsonString());
            string? reply = model.OneProcessEach ? LastLine(child, deadline.Token) : child.ReadLine(deadline.Token);
            if (
                (reply is null || model.OneProcessEach)
                && child.WaitForExit(deadline.Token) is var status
                && (status != 0 || reply is null)
            )
                return $"it exited with status {status}{(reply is null ? " and no answer" : "")}";

            Read(reply!, outputs);
            if (model.OneProcessEach)
                Dispose();
            return null;
        }
        catch (OperationCanceledException)
        {
            return $"it gave no answer in {model.Timeout.TotalSeconds} s (flush its output after each line, or raise \"timeout\")";
        }
        catch (InvalidDataException exception)
        {
            return exception.Message;
        }
    }

    private static string? LastLine(ChildProcess process, CancellationToken deadline)
    {
        process.EndInput();
        string? last = null;
        while (process.ReadLine(deadline) is { } line)
            last = line;
        return last;
    }

    private JsonObject Request()
    {
        // R's set.seed takes 31 bits, and a double holds 53.
        ulong bits = Replica.Streams.Stream(0).Bits(0);
        return new JsonObject
        {
            ["id"] = ++requests,
            ["parameters"] = new JsonObject(
                model.Parameters.Zip(Replica.Parameters, (name, value) => KeyValuePair.Create(name, (JsonNode?)value))
            ),
            ["seed"] = bits >> 33,
            ["long_seed"] = bits >> 11,
            ["years"] = model.Info.Steps,
        };
    }

    private static string Fill(string word, JsonObject request) =>
        request["parameters"]!
            .AsObject()
            .Concat(request.Where(entry => entry.Value is JsonValue))
            .Aggregate(word, (text, entry) => text.Replace($"{{{entry.Key}}}", entry.Value!.ToJsonString()));

    private void Read(string line, Span<double> outputs)
    {
        string quoted = line.Length > LongestQuote ? $"{line[..LongestQuote]}..." : line;
        JsonElement reply;
        try
        {
            reply = JsonElement.Parse(line);
        }
        catch (JsonException)
        {
            reply = default;
        }

        if (reply.ValueKind != JsonValueKind.Object)
            throw new InvalidDataException(
                $"it wrote a line that is not a JSON object (send logs to standard error): {quoted}"
            );
        if (reply.TryGetProperty("error", out var error) && error.ValueKind == JsonValueKind.String)
            throw new InvalidDataException($"it reported: {error}");

        // Without this, one stray line would shift every later answer to the wrong replication.
        if (!model.OneProcessEach && Number(reply, "id") != requests)
            throw new InvalidDataException($"its answer did not repeat the request's \"id\", {requests}: {quoted}");

        var values =
            reply.TryGetProperty("outputs", out var nested) && nested.ValueKind == JsonValueKind.Object
                ? nested
                : reply;
        foreach (var (i, output) in model.Info.Outputs.Index())
            outputs[i] = Number(values, output.Name)
                ?? throw new InvalidDataException($"its answer had no finite number for \"{output.Name}\": {quoted}");
    }

    private static double? Number(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var value)
        && value.ValueKind == JsonValueKind.Number
        && value.TryGetDouble(out double number)
        && double.IsFinite(number)
            ? number
            : null;
}
