using System.CommandLine;
using System.CommandLine.Parsing;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Commands;

/// <summary>Says what is wrong with a command line, without burying it under the help.</summary>
internal static class Usage
{
    public static IEnumerable<Diagnostic> Faults(ParseResult parsed)
    {
        string help = $"See \"{Words(parsed.CommandResult)} --help\".";
        if (parsed.UnmatchedTokens.Count == 0)
            return parsed.Errors.Select(error => Diagnostic.Error(null, error.Message, help));

        string unknown = parsed.UnmatchedTokens[0];
        var command = parsed.CommandResult.Command;
        var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name));
        string guess = Spelling.Nearest(unknown, known) is { } nearest ? $"Did you mean \"{nearest}\"? " : "";
        return [Diagnostic.Error(null, $"\"{unknown}\" is not expected here.", guess + help)];
    }

    /// <summary>Such as "watersim design select".</summary>
    private static string Words(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{Words(parent)} {result.Command.Name}" : "watersim";
}
