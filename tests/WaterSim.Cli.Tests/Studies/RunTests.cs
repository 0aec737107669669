using System.Diagnostics;
using System.Net;
using System.Text.Json;
using WaterSim.Documents.Writing;

namespace WaterSim.Cli.Tests.Studies;

public sealed class RunTests : IDisposable
{
    private readonly Workspace here = new();

    [Fact]
    public void The_Nile_example_picks_medium_and_fills_its_folder()
    {
        here.Run("init", "nile").Succeeded();
        var run = here.Run("run", "nile/nile.yaml", "--json");

        Assert.Equal("medium", run.Json.GetProperty("answer").GetProperty("best").GetString());
        Assert.Equal(here.Read("results/nile/result.json"), run.Output);

        long replications = run
            .Json.GetProperty("alternatives")
            .EnumerateArray()
            .Sum(alternative => alternative.GetProperty("replications").GetInt64());
        Assert.Equal(
            60 * replications,
            JsonElement.Parse(here.Read("results/nile/run.json")).GetProperty("steps").GetInt64()
        );
        string[] series = here.Read("results/nile/series.csv").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.StartsWith("alternative,step,date,cost,", series[0]);
        Assert.Equal(1 + (5 * 60), series.Length);

        string report = here.Read("results/nile/report.html");
        File.Delete(here.PathOf("results/nile/report.html"));
        here.Run("report", "results/nile").Succeeded();
        Assert.Equal(report, here.Read("results/nile/report.html"));
    }

    [Fact(Explicit = true)]
    public void Telemetry_for_the_console_goes_to_standard_error_and_leaves_the_answer_alone()
    {
        var run = here.RunProcess("run", Repository.Data("studies/slippage.yaml"), "--json", "--telemetry", "console");

        Assert.Equal(here.Read("results/slippage/result.json"), run.Succeeded().Output);
        Assert.Matches(@"DisplayName:\s+second stage", run.Error);
        Assert.Contains("watersim.steps", run.Error);
    }

    [Fact(Explicit = true)]
    public async Task Traces_and_metrics_reach_the_collector_that_the_environment_names()
    {
        string address = $"http://127.0.0.1:{Clusters.RealCluster.FreePort()}/";
        using var collector = new HttpListener { Prefixes = { address } };
        collector.Start();
        here.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = address;
        here.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        var run = here.Start("run", Repository.Data("studies/slippage.yaml"), "--telemetry", "otlp");

        Dictionary<string, string> awaited = new()
        {
            ["/v1/traces"] = "second stage",
            ["/v1/metrics"] = "watersim.steps",
        };
        while (awaited.Count > 0)
        {
            var call = await collector.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(1));
            using var body = new StreamReader(call.Request.InputStream);
            if (
                awaited.TryGetValue(call.Request.RawUrl!, out string? word)
                && (await body.ReadToEndAsync()).Contains(word)
            )
                awaited.Remove(call.Request.RawUrl!);
            call.Response.Close();
        }

        collector.Stop();
        Ran.Await(run).Succeeded();
    }

    [Fact]
    public void A_changed_study_or_record_never_replaces_an_old_result_unasked()
    {
        string study = here.Write("s.yaml", File.ReadAllText(Repository.Data("studies/replay-nile.yaml")));
        string record = File.ReadAllText(Repository.Data("studies/nile.csv"));
        here.Write("nile.csv", record);
        here.Run("run", study).Succeeded();
        here.Write("results/s/notes.txt", "mine");
        string first = here.Read("results/s/result.json");

        here.Write("nile.csv", record.Replace("1871,112", "1871,12"));
        Assert.Contains("s-2", here.Run("run", study).Succeeded().Output);
        here.Run("run", study, "--out", "results/s").Refused("holds another study", "--overwrite");
        Assert.Equal(first, here.Read("results/s/result.json"));

        here.Run("run", study, "--out", "results/s", "--overwrite").Succeeded();
        Assert.Equal(here.Read("results/s-2/result.json"), here.Read("results/s/result.json"));
        Assert.NotEqual(first, here.Read("results/s/result.json"));
        Assert.Equal("mine", here.Read("results/s/notes.txt"));
    }

    [Fact(Explicit = true)]
    public void The_result_is_the_same_on_any_threads_after_a_kill_or_interruption_and_with_two_runs_at_once()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Uses POSIX signals.");
        string[] run = ["run", Repository.Data("studies/nile.yaml"), "--set", "select.indifference=1.5"];
        Process[] together =
        [
            here.Start([.. run, "--out", "whole", "--threads", "2"]),
            here.Start([.. run, "--out", "whole", "--threads", "2"]),
        ];
        Assert.All(together, process => Ran.Await(process).Succeeded());

        string[] broken = [.. run, "--out", "broken", "--threads", "1"];
        var killed = here.Start(broken);
        AwaitCheckpoint(killed);
        Assert.Empty(Signals.ListeningPorts(killed));
        killed.Kill();
        killed.WaitForExit();

        var interrupted = here.Start(broken);
        Assert.Contains("Resuming", interrupted.StandardError.ReadLine());
        Signals.Send(interrupted, "TERM");
        Assert.Equal(130, Ran.Await(interrupted).Status);

        here.RunProcess(broken).Succeeded();
        Assert.Equal(here.Read("whole/result.json"), here.Read("broken/result.json"));
        Assert.InRange(Steps("broken"), 1, Steps("whole") - 1);
    }

    [Theory(Explicit = true)]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    public void The_result_does_not_depend_on_vector_width(string variable, string value)
    {
        string study = Repository.Data("studies/bench-31.yaml");
        string[] settings = ["simulate.replications=20"];
        string expected = ResultJson.Write(Registry.Reader.Load(study, settings).Answer());
        here.Environment[variable] = value;
        Assert.Equal(expected, here.RunProcess("run", study, "--set", settings[0], "--json").Succeeded().Output);
    }

    [Fact]
    public void Bad_input_and_bad_usage_exit_with_2_and_write_nothing()
    {
        here.Write(
            "bad.yaml",
            File.ReadAllText(Repository.Data("studies/slippage.yaml")).Replace("0.95", "0.25").Replace("years", "yaers")
        );
        here.RunProcess("run", "bad.yaml").Refused("bad.yaml:7:3", "Did you mean \"years\"", "bad.yaml:16:");
        here.Run("run", "bda.yaml").Refused("Did you mean \"bad.yaml\"");
        here.Run("run", "bad.yaml", "--thread", "2").Refused("Did you mean \"--threads\"");
        here.Run("run", "bad.yaml", "--threads", "0").Refused("from 1 to");
        here.Run("init", "nil").Refused("Did you mean \"nile\"");
        Assert.False(
            JsonElement.Parse(here.Run("check", "bad.yaml", "--json").Output).GetProperty("valid").GetBoolean()
        );
        Assert.Equal([here.PathOf("bad.yaml")], Directory.GetFileSystemEntries(here.Folder));
    }

    public void Dispose() => here.Dispose();

    private long Steps(string folder) =>
        JsonElement.Parse(here.Read($"{folder}/run.json")).GetProperty("steps").GetInt64();

    // A checkpoint in the first stage may hold no work. After that, the next growth of the write-ahead log does.
    private void AwaitCheckpoint(Process run)
    {
        string? line;
        do
        {
            line = run.StandardError.ReadLine();
            Assert.NotNull(line);
        } while (!line.StartsWith("second stage"));

        var log = new FileInfo(here.PathOf("broken/.watersim/state.db-wal"));
        for (long before = log.Length; log.Length == before; log.Refresh())
        {
            Assert.False(run.HasExited, "The study ended before it could be killed.");
            Thread.Sleep(10);
        }

        Thread.Sleep(50);
    }
}
