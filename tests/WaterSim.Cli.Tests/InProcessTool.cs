using WaterSim.Cli.Terminal;

namespace WaterSim.Cli.Tests;

/// <summary>
/// Runs the tool's command lines in the tests' own process, which saves loading and compiling it each time. A process
/// has one working folder and one screen, so they run one at a time, and no test may rely on the working folder.
/// </summary>
internal static class InProcessTool
{
    private static readonly Lock Gate = new();

    public static Ran Run(string folder, string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        lock (Gate)
        {
            string before = Environment.CurrentDirectory;
            Environment.CurrentDirectory = folder;
            Screen.Output = TextWriter.Synchronized(output);
            Screen.Error = TextWriter.Synchronized(error);
            try
            {
                var running = Task.Run(() => Tool.RunAsync(arguments, CancellationToken.None));
                Assert.True(running.Wait(Ran.MaxWait), "The tool hung.");
                return new Ran(running.Result, output.ToString(), error.ToString());
            }
            finally
            {
                Screen.Output = TextWriter.Null;
                Screen.Error = TextWriter.Null;
                Environment.CurrentDirectory = before;
            }
        }
    }
}
