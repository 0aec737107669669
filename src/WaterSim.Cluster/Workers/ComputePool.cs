using System.Runtime.InteropServices;
using WaterSim.Cluster.Hosting;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// The threads that do a silo's arithmetic. They are not the thread pool's, so membership probes and status calls stay
/// prompt under full load. Studies take turns.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    // Formulas are evaluated by recursion.
    private const int StackBytes = 16 << 20;
    private const int Niceness = 5;

    private readonly object gate = new();
    private readonly Queue<Action> urgent = new();
    private readonly FairQueue<Action> waiting = new();
    private bool isClosed;

    public ComputePool(WorkerSettings settings)
    {
        for (int i = 0; i < settings.Threads; i++)
            new Thread(() => Serve(settings.GivesWay), StackBytes)
            {
                IsBackground = true,
                Name = "compute",
            }.UnsafeStart();
    }

    public int QueueDepth => waiting.Count;

    public Task<T> RunAsync<T>(string study, Func<T> work, CancellationToken cancellation) =>
        Enqueue(action => waiting.Enqueue(study, action), work, cancellation);

    /// <summary>For a coordinator's own thinking, which a whole study waits on.</summary>
    public Task<T> RunNextAsync<T>(Func<T> work) => Enqueue(urgent.Enqueue, work, CancellationToken.None);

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
    private static void GiveWay()
    {
        if (OperatingSystem.IsLinux())
            _ = Nice(Niceness);
        else
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
    }

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void Serve(bool givesWay)
    {
        if (givesWay)
            GiveWay();
        while (Take() is { } action)
            action();
    }

    private Action? Take()
    {
        lock (gate)
        {
            Action? action;
            while (!urgent.TryDequeue(out action) && !waiting.TryDequeue(out action) && !isClosed)
                Monitor.Wait(gate);
            return action;
        }
    }
}
