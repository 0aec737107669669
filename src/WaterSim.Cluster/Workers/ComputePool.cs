using System.Runtime.InteropServices;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Hosting;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// The threads that do a silo's arithmetic. They are not the thread pool's, so membership probes and status calls stay
/// prompt under full load. Studies take turns.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    // Formulas are evaluated by recursion.
    private const int StackBytes = 16 * 1024 * 1024;
    private const int Niceness = 5;

    private readonly object gate = new();
    private readonly Queue<Action> urgent = new();
    private readonly FairQueue<Action> waiting = new();
    private bool isClosed;

    public ComputePool(WorkerSettings settings)
    {
        for (int i = 0; i < settings.Threads; i++)
        {
            var thread = new Thread(() => Serve(settings.HasLowPriority), StackBytes)
            {
                IsBackground = true,
                Name = "compute",
            };
            thread.UnsafeStart();
        }
    }

    public int QueueDepth => waiting.Count;

    public Task<T> RunAsync<T>(string study, Func<T> work, CancellationToken cancellation) =>
        Enqueue(action => waiting.Enqueue(study, action), work, cancellation);

    /// <summary>Goes ahead of all batches. For a coordinator's own arithmetic, which a whole study waits on.</summary>
    public Task<T> RunUrgentAsync<T>(Func<T> work) => Enqueue(urgent.Enqueue, work, CancellationToken.None);

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            Monitor.PulseAll(gate);
        }
    }

    private Task<T> Enqueue<T>(Action<Action> enqueue, Func<T> work, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            enqueue(Run);
            Monitor.Pulse(gate);
        }

        return done.Task;

        void Run()
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                done.SetResult(work());
            }
            catch (Exception exception)
            {
                done.SetException(exception);
            }
        }
    }

    // .NET ignores a thread's priority on Linux, where niceness belongs to the thread and not to its process.
    private static void LowerPriority()
    {
        if (OperatingSystem.IsLinux())
            _ = Nice(Niceness);
        else
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
    }

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void Serve(bool hasLowPriority)
    {
        if (hasLowPriority)
            LowerPriority();
        while (Take() is { } action)
            action();
    }

    /// <summary>Waits for work. Null once the pool is closed and has none left.</summary>
    private Action? Take()
    {
        lock (gate)
        {
            while (true)
            {
                if (urgent.TryDequeue(out var action) || waiting.TryDequeue(out action))
                    return action;
                if (isClosed)
                    return null;
                Monitor.Wait(gate);
            }
        }
    }
}
