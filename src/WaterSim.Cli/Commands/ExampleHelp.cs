using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace WaterSim.Cli.Commands;

/// <summary>The usual help, followed by the command's example.</summary>
internal sealed class ExampleHelp(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int status = usual.Invoke(parseResult);
        string example = (parseResult.CommandResult.Command as CommandWithExample)?.Example
            ?? "watersim init nile\nwatersim run nile/nile.yaml";
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {example.Replace("\n", "\n  ")}");
        return status;
    }
}
