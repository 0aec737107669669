using System.CommandLine;
using WaterSim.Cluster.Hosting;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Commands.Clusters;

/// <summary>
/// The options by which a command reaches a cluster. Each falls back on a variable of the environment.
/// </summary>
internal sealed class ClusterOptions
{
    private readonly Option<string?> gateways = new("--cluster")
    {
        Description = "The gateways of one or more of a cluster's silos. For \"studies\", WATERSIM_CLUSTER will do.",
        HelpName = "HOST:PORT,...",
    };

    private readonly Option<string?> certificates = new("--tls")
    {
        Description =
            "The folder of ca.crt, client.crt and client.key, for a cluster with mutual TLS; or set WATERSIM_TLS.",
        HelpName = "DIR",
    };

    public ClusterOptions(Command command, bool recursive = false)
    {
        gateways.Recursive = recursive;
        certificates.Recursive = recursive;
        command.Options.Add(gateways);
        command.Options.Add(certificates);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(gateways) is not null;

    public ClusterAddress Read(ParseResult parsed)
    {
        string? addresses = parsed.GetValue(gateways) ?? Environment.GetEnvironmentVariable("WATERSIM_CLUSTER");
        if (addresses is null)
            throw new InputException(null, "No cluster is named.", "Add --cluster HOST:PORT, or set WATERSIM_CLUSTER.");

        string? folder = parsed.GetValue(certificates) ?? Environment.GetEnvironmentVariable("WATERSIM_TLS");
        return new ClusterAddress(addresses, folder);
    }
}
