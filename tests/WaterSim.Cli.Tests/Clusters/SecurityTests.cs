using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using WaterSim.Cluster.Hosting;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Tests.Clusters;

public sealed class SecurityTests
{
    private const string Password = "correct-horse-battery";

    [Fact(Explicit = true)]
    public async Task Only_the_clusters_own_certificates_and_token_are_accepted()
    {
        using var cluster = new RealCluster(
            "--port",
            "0",
            "--tls-port",
            "{port}",
            "--tls-cert-file",
            "ours/silo/silo.crt",
            "--tls-key-file",
            "ours/silo/silo.key",
            "--tls-auth-clients",
            "no",
            "--requirepass",
            Password
        );
        var here = cluster.Here;
        here.RunProcess("certificates", "ours").Succeeded();
        here.RunProcess("certificates", "theirs").Succeeded();
        here.RunProcess("certificates", "ours").Refused("exist here already");
        here.Environment["WATERSIM_REDIS_PASSWORD"] = Password;
        var silo = cluster.AddSilos(
            2,
            "--redis",
            $"{cluster.Redis},ssl=true,sslHost=localhost",
            "--redis-ca",
            "ours/silo/ca.crt",
            "--tls",
            "ours/silo"
        );

        cluster.Run("run", Repository.Data("studies/nile.yaml"), "--tls", "ours/client").Succeeded();
        Assert.Contains("\"silos\": 2", here.Read("results/nile/run.json"));

        // The stranger trusts our authority, so that it is the silo that refuses, and not the stranger.
        File.Copy(here.PathOf("ours/client/ca.crt"), here.PathOf("theirs/client/ca.crt"), overwrite: true);
        foreach (
            var stranger in new[]
            {
                cluster.Run("studies", "list"),
                cluster.Run("studies", "list", "--tls", "theirs/client"),
            }
        )
            Assert.Equal(
                (1, "", true),
                (stranger.Status, stranger.Output, stranger.Error.Contains("accepted the connection"))
            );

        using var http = Https(here.Read("ours/client/ca.crt"), silo.HttpPort);
        Assert.Equal("ok\n", await http.GetStringAsync("/healthz"));
        foreach (
            var (token, status) in new[]
            {
                (null, HttpStatusCode.Unauthorized),
                ("theirs", HttpStatusCode.Unauthorized),
                ("ours", HttpStatusCode.OK),
            }
        )
        {
            http.DefaultRequestHeaders.Authorization = token is null
                ? null
                : new AuthenticationHeaderValue("Bearer", here.Read($"{token}/silo/token"));
            foreach (string path in new[] { "/", "/metrics", "/api/status" })
                Assert.Equal(status, (await http.GetAsync(path)).StatusCode);
        }

        Assert.DoesNotContain(cluster.Log, line =>
            line.Contains(Password) || line.Contains(here.Read("ours/silo/token"))
        );
    }

    [Fact]
    public void A_silo_refuses_wrong_settings_without_repeating_a_secret()
    {
        using var cluster = new RealCluster("--requirepass", "another");
        var here = cluster.Here;
        cluster.StartRedis();
        here.Write("silo.yaml", $"{{redis: \"{cluster.Redis},password={Password}\", thread: 2}}");
        Ran[] attempts =
        [
            here.RunProcess("silo", "--config", "silo.yaml"),
            here.RunProcess("silo", "--redis", $"{cluster.Redis},password={Password}"),
        ];
        attempts[0].Refused("silo.yaml:1:", "Did you mean \"threads\"");
        Assert.Contains("WATERSIM_REDIS_PASSWORD", attempts[1].Error);
        Assert.All(attempts, attempt => Assert.DoesNotContain(Password, attempt.Output + attempt.Error));
    }

    // The settings are only read, so nothing listens even if they pass.
    [Fact]
    public void Listening_beyond_loopback_needs_TLS_or_the_operators_word()
    {
        var flags = new Dictionary<string, string> { ["redis"] = "127.0.0.1:1", ["bind"] = "0.0.0.0" };

        var refusal = Assert.Throws<InputException>(Read);
        Assert.All(["needs mutual TLS", "--insecure"], part => Assert.Contains(part, refusal.Message));

        flags["insecure"] = "true";
        Assert.Equal(IPAddress.Any, Read().Bind);

        SiloSettings Read() => SiloSettings.Read(Registry.Catalogue, file: null, flags, environment: _ => null);
    }

    [Theory]
    [InlineData("watersim/format", "2", "later WaterSim")]
    [InlineData("watersim/fingerprint", "9.9.9+0", "results could differ")]
    public void A_silo_leaves_another_releases_Redis_untouched(string key, string value, string reason)
    {
        using var cluster = new RealCluster();
        cluster.StartRedis();
        string[] server = ["-p", cluster.Redis.Split(':')[1]];
        Programs.Run(cluster.Here.Folder, "redis-cli", [.. server, "SET", key, value]).Succeeded();

        cluster.Here.RunProcess("silo", "--redis", cluster.Redis).Refused(reason);
        Assert.Equal(key, Programs.Run(cluster.Here.Folder, "redis-cli", [.. server, "KEYS", "*"]).Output.Trim());
    }

    internal static HttpClient Https(string authority, int port)
    {
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.Add(X509Certificate2.CreateFromPem(authority));
        return new HttpClient(new SocketsHttpHandler { SslOptions = { CertificateChainPolicy = trust } })
        {
            BaseAddress = new Uri($"https://127.0.0.1:{port}"),
        };
    }
}
