using System.Net;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Security;
using YamlDotNet.RepresentationModel;

namespace WaterSim.Cli.Tests.Clusters;

/// <summary>
/// No container engine is needed: the files' settings are given to the silo's own reader, and to real processes.
/// </summary>
public sealed partial class DeploymentTests
{
    private static YamlMappingNode Services => (YamlMappingNode)Documents("docker-compose.yml")[0]["services"];

    [Fact]
    public void Every_deployment_gives_settings_that_a_silo_accepts_and_probes_its_http_port()
    {
        using var here = new Workspace();
        Certificates.Create(here.Folder, [], days: 1);
        var container = Documents("deploy/kubernetes/silos.yaml")[0]["spec"]["template"]["spec"]["containers"][0];
        var kubernetes = ((YamlSequenceNode)container["env"])
            .Cast<YamlMappingNode>()
            .ToDictionary(
                entry => $"{entry["name"]}",
                entry => entry.Children.TryGetValue("value", out var value) ? $"{value}" : "127.0.0.1"
            );
        here.Write("silo.yaml", Read("deploy/systemd/silo.yaml"));

        SiloSettings[] all =
        [
            FromEnvironment(ComposeEnvironment()),
            FromEnvironment(kubernetes),
            SiloSettings.Read(Registry.Catalogue, here.PathOf("silo.yaml"), new Dictionary<string, string>(), _ =>
                null
            ),
        ];

        Assert.All(all, settings =>
            Assert.True(settings is { Tls: not null, Token: not null, HttpPort: 8080, Redis.Password: not null })
        );
        Assert.Equal(
            "8080",
            $"{((YamlSequenceNode)container["ports"]).Single(port => port["name"].Equals(container["livenessProbe"]["httpGet"]["port"]))["containerPort"]}"
        );
        Assert.Contains("https://localhost:8080/healthz", $"{Services["silo"]["healthcheck"]["test"]}");

        SiloSettings FromEnvironment(Dictionary<string, string> environment)
        {
            Assert.Subset(
                SiloKeys.All.Keys.Select(key => SiloKeys.VariableOf(key.Name)).ToHashSet(),
                environment.Keys.ToHashSet()
            );
            return SiloSettings.Read(
                Registry.Catalogue,
                null,
                new Dictionary<string, string> { ["tls"] = here.PathOf("silo") },
                environment.GetValueOrDefault
            );
        }
    }

    [Fact]
    public void A_flag_beats_the_environment_which_beats_the_file()
    {
        using var here = new Workspace();
        here.Write("silo.yaml", "{redis: '127.0.0.1:1', bind: 127.0.0.3, silo_port: 3, gateway_port: 3}");
        var environment = new Dictionary<string, string>
        {
            ["WATERSIM_REDIS"] = "127.0.0.1:2",
            ["WATERSIM_BIND"] = "127.0.0.2",
            ["WATERSIM_SILO_PORT"] = "2",
        };
        var flags = new Dictionary<string, string> { ["redis"] = "127.0.0.1:3", ["bind"] = "127.0.0.1" };

        // They are only read, so nothing listens or connects.
        var settings = SiloSettings.Read(
            Registry.Catalogue,
            here.PathOf("silo.yaml"),
            flags,
            environment.GetValueOrDefault
        );

        Assert.Equal(IPAddress.Loopback, settings.Bind);
        Assert.Equal(new IPEndPoint(IPAddress.Loopback, 3), Assert.Single(settings.Redis.EndPoints));
        Assert.Equal(2, settings.SiloPort);
        Assert.Equal(3, settings.GatewayPort);
    }

    [Fact]
    public void Compose_publishes_on_loopback_only_and_mounts_files_that_exist()
    {
        IEnumerable<string> Listed(string key) =>
            Services
                .Children.Values.Cast<YamlMappingNode>()
                .SelectMany(service => service.Children.TryGetValue(key, out var list) ? (YamlSequenceNode)list : [])
                .Select(item => $"{item}");

        Assert.All(Listed("ports"), port => Assert.StartsWith("127.0.0.1:", port));
        Assert.All(Listed("volumes").Where(volume => volume.StartsWith("./deploy/")), volume =>
            Assert.NotEmpty(Documents(volume.Split(':')[0]))
        );
    }

    [Fact(Explicit = true)]
    public void Composes_Redis_and_silo_run_as_processes_and_serve_every_metric_that_is_charted()
    {
        using var cluster = new RealCluster([
            .. ((YamlSequenceNode)Services["redis"]["command"]).Skip(1).Select(word => Substitute($"{word}")),
        ]);
        cluster.Here.RunProcess("certificates", "certs").Succeeded();
        foreach (var (name, value) in ComposeEnvironment())
            cluster.Here.Environment[name] = value;
        var silo = cluster.AddSilos(1, "--bind", "127.0.0.1", "--tls", "certs/silo");
        string[] submit = ["--detach", "--tls", "certs/client"];
        cluster
            .Run(["run", Repository.Data("studies/pump.yaml"), "--set", "optimize.steps=2e7", .. submit])
            .Succeeded();
        cluster
            .Run([
                "run",
                Path.Combine(Repository.Root, "examples/valley/valley.yaml"),
                "--set",
                "forecast.paths=1e6",
                .. submit,
            ])
            .Succeeded();

        using var http = SecurityTests.Https(cluster.Here.Read("certs/client/ca.crt"), silo.HttpPort);
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
            "Bearer",
            cluster.Here.Read("certs/silo/token")
        );
        var charted = Metric()
            .Matches(Read("deploy/grafana/watersim.json") + Read("deploy/prometheus/alerts.yml"))
            .Select(metric => metric.Value)
            .ToHashSet();
        Assert.True(charted.Count > 8);
        foreach (string metric in charted)
            cluster.Await(() => http.GetStringAsync("/metrics").Result.Contains($"\n{metric}{{"), metric);
        Assert.DoesNotContain(cluster.Log, line => line.Contains("append-only") || line.Contains("may evict"));
    }

    private static Dictionary<string, string> ComposeEnvironment() =>
        ((YamlMappingNode)Services["silo"]["environment"]).ToDictionary(
            entry => $"{entry.Key}",
            entry => Substitute($"{entry.Value}")
        );

    private static string Substitute(string text) =>
        Variable()
            .Replace(text, variable => variable.Groups[1].Success ? variable.Groups[1].Value : "from-the-env-file");

    private static string Read(string path) => File.ReadAllText(Path.Combine(Repository.Root, path));

    private static List<YamlNode> Documents(string path)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(Read(path)));
        return [.. stream.Select(document => document.RootNode)];
    }

    [GeneratedRegex(@"\$\{\w+(?::-([^}]*)|[^}]*)\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"watersim_\w+")]
    private static partial Regex Metric();
}
