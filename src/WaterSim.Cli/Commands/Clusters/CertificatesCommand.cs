using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Security;

namespace WaterSim.Cli.Commands.Clusters;

internal sealed class CertificatesCommand : ICommandDefinition
{
    public Command Create()
    {
        var folder = new Argument<string>("folder") { Description = "Where to write them." };
        var hosts = new Option<string[]>("--host")
        {
            Description = "A name or address by which the dashboard is reached. May be repeated.",
            HelpName = "NAME",
        };
        var days = CommonOptions.Whole("--days", "How long they last; 825 days by default.", 1, 7300);
        var command = new CommandWithExample(
            "certificates",
            "Makes a cluster's certificates for mutual TLS, and its HTTP token.",
            "watersim certificates certs --host silo1.example.org"
        )
        {
            folder,
            hosts,
            days,
        };
        command.SetAction(parsed =>
        {
            string root = parsed.GetRequiredValue(folder);
            Certificates.Create(root, parsed.GetValue(hosts) ?? [], (int)(parsed.GetValue(days) ?? 825));
            Screen.Table(
                ["folder", "is for"],
                [
                    [
                        Path.Combine(root, Certificates.Silo),
                        "each silo, as --tls; its file \"token\" opens the dashboard",
                    ],
                    [Path.Combine(root, Certificates.Client), "each analyst, as --tls"],
                    [Path.Combine(root, "authority"), "a safe place; no machine of the cluster needs it"],
                ],
                textColumns: 2
            );
        });
        return command;
    }
}
