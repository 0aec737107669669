using System.Collections.Concurrent;
using WaterSim.Cluster.Ecosystems;
using WaterSim.Cluster.Workers;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Tests.Grains;

/// <summary>
/// Holds back some of the work on its way to the workers. A study then stays part done for as long as a test needs,
/// however small it is and however fast the machine.
/// </summary>
internal sealed class WorkGate
{
    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<SiloAddress, bool> reached = [];

    public Func<Work, bool> Holds { get; set; } = _ => false;

    /// <summary>The silos on which some work has been held.</summary>
    public ICollection<SiloAddress> SilosReached => reached.Keys;

    public void Open() => opened.TrySetResult();

    public async Task FilterAsync(IIncomingGrainCallContext call)
    {
        if (WorkIn(call) is { } work && Holds(work))
        {
            reached[call.TargetContext.Address.SiloAddress!] = true;
            await opened.Task;
        }

        await call.Invoke();
    }

    private static Work? WorkIn(IIncomingGrainCallContext call)
    {
        object? request = call.Request.GetArgumentCount() > 0 ? call.Request.GetArgument(0) : null;
        return request switch
        {
            WorkRequest work => work.Job ?? (Work?)work.Part,
            ForecastBlockRequest block => block.Job,
            _ => null,
        };
    }
}
