using System.Collections.Concurrent;
using WaterSim.Cluster.Dispatching;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Workers;

/// <summary>A study as one silo holds it: its plan, its measured speed, and the simulators not now in use.</summary>
internal sealed class LoadedStudy(string id, Plan plan) : IDisposable
{
    private readonly ConcurrentStack<Simulator> idle = [];
    private volatile bool isDisposed;

    /// <summary>The key under which it was submitted. After an upgrade, the plan's own identity differs.</summary>
    public string Id => id;

    public Plan Plan => plan;

    public BatchSizer BatchSizer { get; } = new(plan.Model.Info);

    /// <summary>Lends a simulator. Call it on a compute thread.</summary>
    public T Simulate<T>(Func<Simulator, T> work)
    {
        if (!idle.TryPop(out var simulator))
            simulator = new Simulator(plan.Model);
        try
        {
            return work(simulator);
        }
        catch
        {
            // Its runs may be half way through a step. Disposing drops them, and it makes new ones when next used.
            simulator.Dispose();
            throw;
        }
        finally
        {
            idle.Push(simulator);
            if (isDisposed)
                Dispose();
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        while (idle.TryPop(out var simulator))
            simulator.Dispose();
    }
}
