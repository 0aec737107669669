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
    // R's set.seed takes 31 bits, and a double holds 53.
    private const int SeedBits = 31;
    private const int LongSeedBits = 53;

    private ChildProcess? child;
    private long requestId;

    public override void Observe(Span<double> outputs)
    {
        for (int attempt = 1; ; attempt++)
        {
            var request = NextRequest();
            child ??= Start(request);
            if (TryAsk(child, request, outputs) is not { } fault)
                return;

            string errors = child.Abort();
            EndChild();
            if (attempt > model.Retries)
                throw Failure(attempt, fault, errors);
        }
    }

    public void Dispose() => EndChild();

    private void EndChild()
    {
        child?.Dispose();
        child = null;
    }

    private JsonObject NextRequest()
    {
        requestId++;
        ulong bits = Replica.Streams.Stream(0).Bits(0);
        var parameters = new JsonObject();
        foreach (var (name, value) in model.Parameters.Zip(Replica.Parameters))
            parameters[name] = value;

        return new JsonObject
        {
            ["id"] = requestId,
            ["parameters"] = parameters,
            ["seed"] = TopBits(bits, SeedBits),
            ["long_seed"] = TopBits(bits, LongSeedBits),
            ["years"] = model.Info.Steps,
        };
    }

    private static ulong TopBits(ulong bits, int count) => bits >> (64 - count);

    private ChildProcess Start(JsonObject request)
    {
        var command = model.OneProcessEach ? [.. model.Command.Select(word => FillIn(word, request))] : model.Command;
        return new ChildProcess(command, model.Folder, model.Where);
    }

    /// <summary>Replaces each <c>{name}</c> in an argument by that parameter, or that number of the request.</summary>
    private static string FillIn(string word, JsonObject request)
    {
        var parameters = request["parameters"]!.AsObject();
        var numbers = request.Where(entry => entry.Value is JsonValue);
        foreach (var (name, value) in parameters.Concat(numbers))
            word = word.Replace($"{{{name}}}", value?.ToJsonString());
        return word;
    }

    /// <returns>What went wrong, or null.</returns>
    private string? TryAsk(ChildProcess program, JsonObject request, Span<double> outputs)
    {
        using var deadline = new CancellationTokenSource(model.Timeout);
        try
        {
            program.Send(request.ToJsonString());
            if (model.OneProcessEach)
            {
                CommandReply.Read(LastLine(program, deadline.Token), id: null, model.Info.Outputs, outputs);
                EndChild();
            }
            else
            {
                CommandReply.Read(NextLine(program, deadline.Token), requestId, model.Info.Outputs, outputs);
            }

            return null;
        }
        catch (OperationCanceledException)
        {
            return $"it gave no answer in {model.Timeout.TotalSeconds} s "
                + "(flush its output after each line, or raise \"timeout\")";
        }
        catch (InvalidDataException exception)
        {
            return exception.Message;
        }
    }

    private static string NextLine(ChildProcess program, CancellationToken deadline) =>
        program.ReadLine(deadline) ?? throw NoAnswer(program.WaitForExit(deadline));

    private static string LastLine(ChildProcess program, CancellationToken deadline)
    {
        program.EndInput();
        string? last = null;
        while (program.ReadLine(deadline) is { } line)
            last = line;

        int status = program.WaitForExit(deadline);
        if (last is null)
            throw NoAnswer(status);
        if (status != 0)
            throw new InvalidDataException($"it exited with status {status}");
        return last;
    }

    private static InvalidDataException NoAnswer(int status) => new($"it exited with status {status} and no answer");

    private ReplicationException Failure(int attempts, string fault, string errors)
    {
        string errorOutput =
            errors.Length > 0
                ? $"Its error output ends:\n  {errors.ReplaceLineEndings("\n  ")}"
                : "It wrote nothing to standard error.";
        string failed = $"The program {model.Command[0]} failed {Figures.Count(attempts, "time")}";
        return new ReplicationException(Replica, new IOException($"{failed}; the last time, {fault}.\n{errorOutput}"));
    }
}
