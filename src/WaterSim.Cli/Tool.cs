using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using WaterSim.Cli.Commands;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cli;

/// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class Tool
{
    /// <returns>An <see cref="ExitStatus"/>.</returns>
    public static async Task<int> RunAsync(string[] arguments, CancellationToken interruption)
    {
        var quiet = new Option<bool>("--quiet", "-q")
        {
            Description = "Shows no progress or remarks; only answers, warnings and errors.",
            Recursive = true,
        };

        // A file may be called "@something", so there are no response files.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = Root(quiet).Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
        if (parsed.Action is ParseErrorAction)
        {
            Screen.Report(Usage.Faults(parsed));
            return ExitStatus.BadInput;
        }

        Screen.Quiet = parsed.GetValue(quiet);
        var invocation = new InvocationConfiguration
        {
            Output = Screen.Output,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        try
        {
            return await parsed.InvokeAsync(invocation, interruption);
        }
        catch (Exception exception)
        {
            return interruption.IsCancellationRequested ? ExitStatus.Interrupted : Explain(exception);
        }
    }

    private static RootCommand Root(Option quiet)
    {
        var root = new RootCommand(
            "Which plan is best, and how sure can you be? WaterSim simulates water systems until it can say."
        );
        root.Options.Add(quiet);
        foreach (var command in Registry.Commands())
            root.Subcommands.Add(command);

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((HelpAction)help.Action!);
        return root;
    }

    private static int Explain(Exception exception)
    {
        if (exception is AggregateException or ReplicationException && exception.InnerException is { } cause)
            return Explain(cause);

        var failure = Failure.Of(exception, null);
        Screen.Report(failure.Diagnostics);

        bool isUnexpected = exception is not (InputException or StudyFailedException);
        if (isUnexpected && Environment.GetEnvironmentVariable("WATERSIM_DEBUG") is not null)
            Screen.Error.WriteLine(exception);
        return failure.IsBadInput ? ExitStatus.BadInput : ExitStatus.Failed;
    }
}
