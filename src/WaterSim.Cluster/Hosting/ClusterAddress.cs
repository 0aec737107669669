using System.Net;
using System.Net.Sockets;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Hosting;

/// <summary>How a client reaches a cluster.</summary>
/// <param name="Gateways">HOST:PORT, separated by commas.</param>
/// <param name="Certificates">The folder of the client's certificate; null for no TLS.</param>
internal sealed record ClusterAddress(string Gateways, string? Certificates = null)
{
    private static readonly Location Option = new("--cluster");

    /// <exception cref="InputException">A gateway is miswritten, or its host is unknown.</exception>
    public async Task<IPEndPoint[]> ResolveAsync(CancellationToken cancellation)
    {
        string[] gateways = Gateways.Split(',', StringSplitOptions.TrimEntries);
        var byGateway = await Task.WhenAll(gateways.Select(gateway => ResolveAsync(gateway, cancellation)));
        return [.. byGateway.SelectMany(endpoints => endpoints)];
    }

    private static async Task<IEnumerable<IPEndPoint>> ResolveAsync(string gateway, CancellationToken cancellation)
    {
        int colon = gateway.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(gateway[(colon + 1)..], out ushort port) || port == 0)
        {
            throw new InputException(
                Option,
                $"\"{gateway}\" is not a host and a port.",
                "Write it as localhost:30000."
            );
        }

        string host = gateway[..colon];
        try
        {
            var addresses = await Dns.GetHostAddressesAsync(host.Trim('[', ']'), cancellation);
            var version4 = Array.FindAll(addresses, address => address.AddressFamily == AddressFamily.InterNetwork);
            var preferred = version4.Length > 0 ? version4 : addresses;
            return preferred.Select(address => new IPEndPoint(address, port));
        }
        catch (Exception exception) when (exception is SocketException or ArgumentException)
        {
            throw new InputException(Option, $"The host \"{host}\" cannot be found.", "Check its name.");
        }
    }
}
