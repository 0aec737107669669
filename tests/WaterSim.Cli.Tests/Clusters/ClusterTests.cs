using System.Diagnostics;
using System.Net;

namespace WaterSim.Cli.Tests.Clusters;

public sealed class ClusterTests
{
    private const string Hostile = "<script>alert(1)</script> Río \"Alto\", Nº 2";

    [Fact(Explicit = true)]
    public async Task An_analyst_submits_leaves_and_comes_back_while_an_operator_watches()
    {
        using var cluster = new RealCluster("--appendonly", "no", "--maxmemory-policy", "allkeys-lru");
        var silo = cluster.AddSilos(1, "--log-format", "json");
        Assert.Contains(cluster.Log, line =>
            line.Contains("no append-only file") && line.Contains("\"LogLevel\":\"Warning\"")
        );
        Assert.Contains(cluster.Log, line => line.Contains("may evict"));
        Assert.All(Signals.ListeningPorts(silo.Process), port => Assert.StartsWith("0100007F:", port));

        string[] study = ["run", Repository.Data("studies/nile.yaml"), "--set", $"title={Hostile}"];
        string id = cluster.Run([.. study, "--detach"]).Succeeded().Output.Trim();
        string attached = cluster.Run([.. study, "--json"]).Succeeded().Output;
        var listed = Assert.Single(cluster.Run("studies", "list", "--json").Json.EnumerateArray());
        Assert.Equal(
            (id, Hostile, "done"),
            (
                listed.GetProperty("id").GetString(),
                listed.GetProperty("title").GetString(),
                listed.GetProperty("state").GetString()
            )
        );
        cluster.Run("studies", "fetch", id[..6], "--out", "fetched").Succeeded();
        Assert.Equal(attached, cluster.Here.Read("fetched/result.json"));
        Assert.Equal(cluster.Here.Read("results/nile/series.csv"), cluster.Here.Read("fetched/series.csv"));

        string endless = cluster
            .Run([.. study, "--set", "select.indifference=0.01", "--detach"])
            .Succeeded()
            .Output.Trim();
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{silo.HttpPort}") };
        cluster.Await(() => http.GetStringAsync("/api/status").Result.Contains("second stage"), "the second stage");
        Assert.Matches(@"watersim_steps_total\S* [1-9]", await http.GetStringAsync("/metrics"));
        Assert.Equal(
            2,
            silo.Process.Threads.Cast<ProcessThread>().DistinctBy(thread => thread.CurrentPriority).Count()
        );
        Assert.Contains("Storage over time", await http.GetStringAsync($"/studies/{id}/report"));
        using var rebound = new HttpRequestMessage(HttpMethod.Get, "/api/status")
        {
            Headers = { Host = "attacker.example" },
        };
        Assert.Equal(HttpStatusCode.Forbidden, (await http.SendAsync(rebound)).StatusCode);

        string page = Programs.Browse(cluster.Here.Folder, http.BaseAddress.ToString());
        Assert.All(
            [silo.Address, "<progress", "mean, with 95% interval", $"studies/{id}/report", "&lt;script&gt;alert(1)"],
            part => Assert.Contains(part, page)
        );

        Assert.Contains("cancelled", cluster.Run("studies", "cancel", endless).Succeeded().Output);
        cluster.Run("studies", "delete", endless).Succeeded();
        cluster.Run("studies", "status", endless).Refused("has no study");
    }

    [Fact(Explicit = true)]
    public void A_client_reaches_the_cluster_through_a_forwarded_port()
    {
        using var cluster = new RealCluster();
        using var tunnel = new Tunnel(cluster.AddSilos().GatewayPort);

        string[] study = ["run", Repository.Data("studies/nile.yaml"), "--json"];
        string forwarded = cluster
            .Here.RunProcess([.. study, "--out", "forwarded", "--cluster", $"127.0.0.1:{tunnel.Port}"])
            .Succeeded()
            .Output;

        Assert.Equal(cluster.Here.RunProcess(study).Succeeded().Output, forwarded);
    }

    [Fact(Explicit = true)]
    public void A_script_gives_one_result_here_and_on_two_silos_that_run_only_what_is_registered()
    {
        Programs.Require("python3");
        using var cluster = new RealCluster();
        cluster.Here.RunProcess("init", "python-model", ".").Succeeded();
        cluster.AddSilos(
            2,
            "--config",
            cluster.Here.Write("silo.yaml", "models: {python-reservoir: {command: [python3, reservoir.py]}}")
        );

        string[] select = ["run", "python-model.yaml", "--json"];
        string[] search =
        [
            .. select,
            "--set",
            "select=null",
            "--set",
            "alternatives=null",
            "--set",
            "search={minimize: cost, over: {size: {min: 0, max: 300}}, budget: {years: 200000}, top_percent: 10}",
        ];
        foreach (string[] question in new[] { select, search })
            Assert.Equal(
                cluster.Here.RunProcess(question).Succeeded().Output,
                cluster.Run([.. question, "--out", "shared", "--overwrite"]).Succeeded().Output
            );

        cluster
            .Run([.. select, "--set", "model.name=null", "--set", "model.command=[touch, started]"])
            .Refused("only models that its operator has registered");
        cluster.Run([.. select, "--set", "model.command=[touch, started]"]).Succeeded();
        Assert.False(File.Exists(cluster.Here.PathOf("started")));
    }
}
