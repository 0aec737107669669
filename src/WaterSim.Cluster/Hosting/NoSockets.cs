using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// Makes a silo that listens on no port. Orleans has no option for that (<c>SiloPort = 0</c> throws), so its keyed
/// connection factories are replaced with idle ones. That wiring is undocumented, and a test pins it.
/// </summary>
internal sealed class NoSockets : IConnectionListenerFactory, IConnectionFactory
{
    public static void Install(IServiceCollection services)
    {
        var factories = services
            .Where(service => service.IsKeyedService && typeof(NoSockets).IsAssignableTo(service.ServiceType))
            .ToList();
        foreach (var factory in factories)
        {
            services.Remove(factory);
            services.Add(new ServiceDescriptor(factory.ServiceType, factory.ServiceKey, new NoSockets()));
        }
    }

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
        new(new IdleListener(endpoint));

    public ValueTask<ConnectionContext> ConnectAsync(
        EndPoint endpoint,
        CancellationToken cancellationToken = default
    ) => throw new InvalidOperationException("The embedded silo connects to nothing.");

    private sealed class IdleListener(EndPoint endpoint) : IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> unbound = new();

        public EndPoint EndPoint => endpoint;

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
            new(unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            unbound.TrySetResult(null);
            return ValueTask.CompletedTask;
        }
    }
}
