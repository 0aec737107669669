using System.CommandLine;
using System.CommandLine.Parsing;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Commands;

/// <summary>Says what is wrong with a command line, without burying it under the help.</summary>
internal static class Usage
{
    public static IEnumerable<Diagnostic> Faults(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string path = "";
        for (
            SymbolResult? result = parsed.CommandResult;
            result is CommandResult { Parent: not null } inner;
            result = result.Parent
        )
            path = $"{inner.Command.Name} {path}";
        string help = $"See \"watersim {path}--help\".";

        if (parsed.UnmatchedTokens is not [var unknown, ..])
            return parsed.Errors.Select(error => Diagnostic.Error(null, error.Message, help));

        var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name));
        string guess = Spelling.Nearest(unknown, known) is { } nearest ? $"Did you mean \"{nearest}\"? " : "";
        return [Diagnostic.Error(null, $"\"{unknown}\" is not expected here.", guess + help)];
    }
}
