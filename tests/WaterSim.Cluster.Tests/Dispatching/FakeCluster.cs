using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Net;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Tests.Dispatching;

/// <summary>
/// A real dispatcher in a cluster that has no silos: the test answers every call to a worker, and moves the clock. The
/// local silo has one thread, and so two streams.
/// </summary>
internal sealed class FakeCluster : IClusterView, ILogger<Dispatcher>, IDisposable
{
    private const string Fingerprint = "ours";

    private readonly Channel<IEnumerable<SiloAddress>> updates = Channel.CreateUnbounded<IEnumerable<SiloAddress>>();
    private readonly ConcurrentDictionary<SiloAddress, WorkerInfo> members = [];
    private readonly ServiceProvider services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private int lastPort = 1;

    public FakeCluster()
    {
        var settings = new WorkerSettings(Registry.Catalogue, Threads: 1) { Fingerprint = new(Fingerprint) };
        using var noThreads = new ComputePool(settings with { Threads = 0 });
        var instruments = new Instruments(services.GetRequiredService<IMeterFactory>(), noThreads);
        Dispatcher = new Dispatcher(this, settings, instruments, Time, this);
        members[LocalSilo] = new WorkerInfo("", 1, 0, Fingerprint);
    }

    public Dispatcher Dispatcher { get; }

    public ManualScheduler Scheduler { get; } = new();

    public FakeTimeProvider Time { get; } = new();

    /// <summary>Every call that a worker has had, oldest first.</summary>
    public List<WorkerCall> Calls { get; } = [];

    public ConcurrentQueue<string> Warnings { get; } = [];

    public SiloAddress LocalSilo { get; } = Address(1);

    public IAsyncEnumerable<IEnumerable<SiloAddress>> MembershipUpdates => updates.Reader.ReadAllAsync();

    /// <summary>Announces a new member, which the dispatcher learns of on another thread.</summary>
    public SiloAddress Announce(int threads = 1, string fingerprint = Fingerprint)
    {
        lastPort++;
        var silo = Address(lastPort);
        members[silo] = new WorkerInfo("", threads, 0, fingerprint);
        updates.Writer.TryWrite(members.Keys);
        return silo;
    }

    /// <summary>Returns once the new member is taking work.</summary>
    public SiloAddress Join(int threads = 1)
    {
        var silo = Announce(threads);
        Scheduler.RunUntil(() => Dispatcher.Silos.Contains(silo));
        return silo;
    }

    public void Leave(SiloAddress silo)
    {
        members.TryRemove(silo, out _);
        updates.Writer.TryWrite(members.Keys);
        Scheduler.RunUntil(() => !Dispatcher.Silos.Contains(silo));
    }

    /// <param name="result">Null for "still working".</param>
    public void Answer(WorkerCall call, WorkResult? result) => Scheduler.Run(() => call.Reply.SetResult(result));

    public void Break(WorkerCall call, Exception fault) => Scheduler.Run(() => call.Reply.SetException(fault));

    public void Wait(TimeSpan span) => Scheduler.Run(() => Time.Advance(span));

    public bool IsActive(SiloAddress silo) => members.ContainsKey(silo);

    public Task<WorkerInfo> DescribeAsync(SiloAddress silo) => Task.FromResult(members[silo]);

    public IWorkRequestGrain ReplicationStream(string key) => new FakeWorker(key, Calls);

    public IWorkRequestGrain PerturbationThread(string key) => new FakeWorker(key, Calls);

    public void Dispose()
    {
        Dispatcher.Dispose();
        services.Dispose();
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Warnings.Enqueue(formatter(state, exception));

    // Only a name: nothing listens or connects.
    private static SiloAddress Address(int port) => SiloAddress.New(IPAddress.Loopback, port, generation: 1);

    private sealed class FakeWorker(string key, List<WorkerCall> calls) : IWorkRequestGrain
    {
        public Task<WorkResult?> RunAsync(WorkRequest request, CancellationToken cancellation)
        {
            var call = new WorkerCall(key, request);
            calls.Add(call);
            return call.Reply.Task;
        }
    }
}

internal sealed record WorkerCall(string Key, WorkRequest Request)
{
    public TaskCompletionSource<WorkResult?> Reply { get; } = new();

    public SiloAddress Silo => SiloAddress.FromParsableString(Key.Split('|')[0]);

    public bool IsOpen => !Reply.Task.IsCompleted;
}
