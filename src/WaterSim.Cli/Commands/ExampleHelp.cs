using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace WaterSim.Cli.Commands;

/// <summary>The usual help, followed by the command's examples.</summary>
internal sealed class ExampleHelp(HelpAction usual) : SynchronousCommandLineAction
{
    private static readonly string[] FirstSteps = ["watersim init nile", "watersim run nile/nile.yaml"];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int status = usual.Invoke(parseResult);
        var examples = parseResult.CommandResult.Command is CommandWithExample command ? command.Examples : FirstSteps;
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {string.Join("\n  ", examples)}");
        return status;
    }
}
