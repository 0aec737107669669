using WaterSim.Core.Input;
using WaterSim.Core.Models;

namespace WaterSim.BlackBox.Commands;

/// <summary>Any program as a model: it is given parameters and a seed, and answers with outputs.</summary>
internal sealed record CommandModel : IModel
{
    public required ModelInfo Info { get; init; }

    public required IReadOnlyList<string> Parameters { get; init; }

    /// <summary>The program and its arguments; empty if only a cluster knows them.</summary>
    public required IReadOnlyList<string> Command { get; init; }

    public required string Folder { get; init; }

    /// <summary>Whether each replication has a process of its own, instead of a line to a long-lived worker.</summary>
    public required bool OneProcessEach { get; init; }

    public required TimeSpan Timeout { get; init; }

    public required int Retries { get; init; }

    public Location? Where { get; init; }

    public IRun CreateRun() =>
        Command.Count > 0
            ? new CommandRun(this)
            : throw new InputException(
                Where,
                "This model has a registered name but no \"command\", so it runs only on a cluster.",
                "Add \"command\", or --cluster."
            );
}
