using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Security;

namespace WaterSim.Cli.Commands.Clusters;

/// <summary><c>certificates</c>: makes what a cluster needs to listen beyond loopback.</summary>
internal sealed class CertificatesCommand : CommandWithExample
{
    private const int DefaultDays = 825;

    private readonly Argument<string> folder = new("folder") { Description = "Where to write them." };
    private readonly Option<string[]> hosts = new("--host")
    {
        Description = "A name or address by which the dashboard is reached. May be repeated.",
        HelpName = "NAME",
    };
    private readonly Option<long?> days = NumberOptions.Whole(
        "--days",
        $"How long they last; {DefaultDays} days by default.",
        1,
        7300
    );

    public CertificatesCommand()
        : base(
            "certificates",
            "Makes a cluster's certificates for mutual TLS, and its HTTP token.",
            "watersim certificates certs --host silo1.example.org"
        )
    {
        Arguments.Add(folder);
        AddOptions(hosts, days);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string root = parsed.GetRequiredValue(folder);
        Certificates.Create(root, parsed.GetValue(hosts) ?? [], (int)(parsed.GetValue(days) ?? DefaultDays));

        string[][] rows =
        [
            [Path.Combine(root, Certificates.Silo), "each silo, as --tls; its file \"token\" opens the dashboard"],
            [Path.Combine(root, Certificates.Client), "each analyst, as --tls"],
            [Path.Combine(root, Certificates.AuthorityFolder), "a safe place; no machine of the cluster needs it"],
        ];
        Screen.Table(["folder", "is for"], rows, textColumns: 2);
    }
}
