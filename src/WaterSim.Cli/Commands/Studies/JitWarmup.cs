using WaterSim.Network.Starters;
using WaterSim.Studies.Results;

namespace WaterSim.Cli.Commands.Studies;

/// <summary>
/// Most of a short command's time goes to loading and compiling code, one part after another. So a spare core answers a
/// toy study, and the later parts are ready by the time that the real study needs them.
/// </summary>
internal static class JitWarmup
{
    /// <param name="use">Does with the toy's result what will be done with the real one, and writes nothing.</param>
    public static void Start(Action<StudyResult> use)
    {
        if (Environment.ProcessorCount == 1)
            return;
        _ = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        void Run() => use(Registry.Reader.Parse(ToyStudy.Text).Answer());
    }
}
