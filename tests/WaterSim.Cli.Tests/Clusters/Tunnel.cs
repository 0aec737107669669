using System.Net;
using System.Net.Sockets;

namespace WaterSim.Cli.Tests.Clusters;

/// <summary>Forwards a port on loopback to another, as <c>ssh -L</c> does.</summary>
internal sealed class Tunnel : IDisposable
{
    private readonly TcpListener listener;

    public Tunnel(int target)
    {
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync(target);
    }

    public int Port { get; } = RealCluster.FreePort();

    public void Dispose() => listener.Dispose();

    private static async Task ForwardAsync(TcpClient near, int target)
    {
        using (near)
        {
            using var far = new TcpClient();
            await far.ConnectAsync(IPAddress.Loopback, target);
            await Task.WhenAny(
                near.GetStream().CopyToAsync(far.GetStream()),
                far.GetStream().CopyToAsync(near.GetStream())
            );
        }
    }

    private async Task AcceptAsync(int target)
    {
        while (true)
            _ = ForwardAsync(await listener.AcceptTcpClientAsync(), target);
    }
}
