using System.Collections.Concurrent;

namespace WaterSim.Cluster.Tests;

/// <summary>
/// Stands in for a grain's scheduler. What the code under test awaits is queued, and runs only when the test says so. A
/// test can therefore assert that something has not happened, without waiting to see.
/// </summary>
internal sealed class ManualScheduler : SynchronizationContext
{
    private readonly ConcurrentQueue<Action> queued = new();

    public override void Post(SendOrPostCallback d, object? state) => queued.Enqueue(() => d(state));

    /// <summary>Does something, and then all that follows from it.</summary>
    public void Run(Action action)
    {
        var before = Current;
        SetSynchronizationContext(this);
        try
        {
            action();
            while (queued.TryDequeue(out var next))
                next();
        }
        finally
        {
            SetSynchronizationContext(before);
        }
    }

    /// <summary>Starts something, and lets it go as far as it can.</summary>
    public T Start<T>(Func<T> start)
    {
        T started = default!;
        Run(() => started = start());
        return started;
    }

    /// <summary>For what another thread brings about. The limit only keeps a broken test from hanging.</summary>
    public void RunUntil(Func<bool> condition)
    {
        Assert.True(SpinWait.SpinUntil(Holds, TimeSpan.FromMinutes(1)), "It never happened.");

        bool Holds()
        {
            Run(() => { });
            return condition();
        }
    }

    /// <summary>The result of a task that must have ended already.</summary>
    public static T ResultOf<T>(Task<T> task)
    {
        Assert.True(task.IsCompleted, "It is still waiting.");
        return task.GetAwaiter().GetResult();
    }
}
