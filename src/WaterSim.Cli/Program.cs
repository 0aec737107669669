using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using WaterSim.Cli;
using WaterSim.Cli.Commands;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;

if (OperatingSystem.IsWindows())
    Console.OutputEncoding = new UTF8Encoding(false);

var quiet = new Option<bool>("--quiet", "-q")
{
    Description = "Shows no progress or remarks; only answers, warnings and errors.",
    Recursive = true,
};
var root = new RootCommand(
    "Which plan is best, and how sure can you be? WaterSim simulates water systems until it can say."
)
{
    quiet,
};
foreach (var definition in Registry.Commands())
    root.Subcommands.Add(definition.Create());
var help = root.Options.OfType<HelpOption>().Single();
help.Action = new ExampleHelp((HelpAction)help.Action!);

// A file may be called "@something", so there are no response files.
var parsed = root.Parse(
    args.Length == 0 ? ["--help"] : args,
    new ParserConfiguration { ResponseFileTokenReplacer = null }
);
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    Screen.Report(Usage.Faults(parsed));
    return ExitStatus.BadInput;
}

Screen.Quiet = parsed.GetValue(quiet);
using var interruption = new Interruption();
try
{
    return await parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
        interruption.Token
    );
}
catch (Exception exception)
{
    return Explain(exception);
}

int Explain(Exception exception)
{
    switch (exception)
    {
        case var _ when interruption.Token.IsCancellationRequested:
            return ExitStatus.Interrupted;
        case AggregateException or ReplicationException when exception.InnerException is { } cause:
            return Explain(cause);
        case InputException input:
            Screen.Report(input.Diagnostics);
            return ExitStatus.BadInput;
        case StudyFailedException { Failure: var failure }:
            Screen.Report(failure.Diagnostics);
            return failure.IsBadInput ? ExitStatus.BadInput : ExitStatus.Failed;
        default:
            Screen.Report(Failure.Of(exception, null).Diagnostics);
            if (Environment.GetEnvironmentVariable("WATERSIM_DEBUG") is not null)
                Console.Error.WriteLine(exception);
            return ExitStatus.Failed;
    }
}
