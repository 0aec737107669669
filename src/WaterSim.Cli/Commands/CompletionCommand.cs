using System.CommandLine;
using WaterSim.Cli.Terminal;

namespace WaterSim.Cli.Commands;

/// <summary>
/// <c>completion</c>: prints a shell's script for Tab. Each script asks the tool itself, by the parser's own "suggest"
/// directive, so none goes out of date.
/// </summary>
internal sealed class CompletionCommand : CommandWithExample
{
    private const string Bash = """
        _watersim() {
          local word=${COMP_WORDS[COMP_CWORD]} candidate
          COMPREPLY=()
          while IFS= read -r candidate; do
            # Options are offered only after a dash, so that file names are otherwise.
            if [[ $candidate == "$word"* && $candidate != /* && ( $candidate != -* || $word == -* ) ]]; then COMPREPLY+=("$candidate"); fi
          done < <(watersim "[suggest:$COMP_POINT]" "$COMP_LINE" 2>/dev/null)
        }
        complete -o default -F _watersim watersim
        """;

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = Bash,
        ["zsh"] = $"autoload -Uz compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n{Bash}",
        ["fish"] = """
            complete -c watersim -a '(watersim "[suggest:"(string length -- (commandline -cp))"]" (commandline -cp) 2>/dev/null | string match -v -r "^/")'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName watersim -ScriptBlock {
              param($word, $command, $cursor)
              $point = $cursor - $command.Extent.StartOffset
              watersim "[suggest:$point]" "$command".PadRight($point) | Where-Object { $_.StartsWith($word) -and ($_ -notmatch '^[-/]' -or $word.StartsWith('-')) }
            }
            """,
    };

    private readonly Argument<string> shell = new("shell")
    {
        Description = "bash, zsh, fish or powershell.",
        HelpName = "shell",
    };

    public CompletionCommand()
        : base(
            "completion",
            "Prints a script that makes Tab complete commands, options and examples.",
            "source <(watersim completion bash)"
        )
    {
        Arguments.Add(shell.AcceptOnlyFromAmong([.. Scripts.Keys]));
        SetAction(parsed => Screen.Output.WriteLine(Scripts[parsed.GetRequiredValue(shell)]));
    }
}
