using System.CommandLine;

namespace WaterSim.Cli.Commands;

/// <summary>
/// A command whose help ends with an example. Every command is constructed whenever the tool starts, so a constructor
/// only declares. An action throws <c>InputException</c> for bad input, and lets cancellation propagate.
/// </summary>
/// <param name="examples">Whole command lines.</param>
internal class CommandWithExample(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>In the order of the help.</summary>
    protected void AddOptions(params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
            Options.Add(option);
    }

    /// <summary>For an action that can be interrupted but awaits nothing.</summary>
    protected void SetInterruptibleAction(Action<ParseResult, CancellationToken> action) =>
        SetAction(
            (parsed, cancellation) =>
            {
                action(parsed, cancellation);
                return Task.CompletedTask;
            }
        );
}
