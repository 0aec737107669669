using System.Diagnostics;
using WaterSim.Documents.Writing;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cli.Tests.Models;

public sealed class CommandModelTests : IDisposable
{
    // Misbehaves as its argument says: once, at its fifth request, or always.
    private const string Script = """
        import json, os, random, subprocess, sys, time
        fault, always = sys.argv[1], sys.argv[2] == "always"
        open("pids", "a").write(f"{os.getpid()}\n")
        for count, line in enumerate(sys.stdin):
            request = json.loads(line)
            reply = {"id": request["id"], "outputs": {"cost": request["parameters"]["size"] + random.Random(request["seed"]).gauss(0, 1)}}
            if always or (count == 4 and not os.path.exists("failed")):
                open("failed", "w")
                print("the pump is on fire", file=sys.stderr, flush=True)
                if fault in ("hang", "orphan"): print(subprocess.Popen(["sleep", "60"]).pid, file=open("pids", "a"), flush=True)
                if fault in ("crash", "orphan"): sys.exit(3)
                if fault == "hang": time.sleep(600)
                if fault == "garbage": print("Loading...")
                if fault == "nan": reply["outputs"]["cost"] = None
                if fault == "stale": reply["id"] -= 1
                if fault == "slow": time.sleep(0.02)
            print(json.dumps(reply), flush=True)
        """;

    private const string Study = """
        model: {kind: command, command: [python3, model.py, none, once], outputs: [cost], parameters: {size: 0}}
        alternatives: {small: {size: 1}, large: {size: 2}}
        select: {minimize: cost, indifference: 0.3, first_stage: 10}
        """;

    private readonly Workspace here = new();

    public CommandModelTests()
    {
        Programs.Require("python3");
        here.Write("model.py", Script);
        here.Write("study.yaml", Study);
    }

    [Theory]
    [InlineData("crash", "exited with status 3")]
    [InlineData("garbage", "not a JSON object")]
    [InlineData("nan", "no finite number for \"cost\"")]
    [InlineData("stale", "did not repeat the request's \"id\"")]
    public void A_passing_fault_changes_nothing_and_a_lasting_one_is_reported(string fault, string cause)
    {
        string disturbed = Answer($"model.command=[python3, model.py, {fault}, once]");
        Assert.True(File.Exists(here.PathOf("failed")));
        Assert.Equal(Answer(), disturbed.Replace(fault, "none"));

        var failure = Assert.Throws<ReplicationException>(() =>
            Answer($"model.command=[python3, model.py, {fault}, always]", "model.retries=1")
        );
        Assert.All(["failed 2 times", cause, "the pump is on fire"], part => Assert.Contains(part, failure.Message));
        AssertNoneLeft();
    }

    [Fact(Explicit = true)]
    public void A_hung_program_is_ended_with_its_children_and_named_with_its_replication()
    {
        var ran = here.RunProcess(
            "run",
            "study.yaml",
            "--threads",
            "1",
            "--set",
            "model.command=[python3, model.py, hang, always]",
            "--set",
            "model.timeout=2",
            "--set",
            "model.retries=0"
        );

        Assert.Equal(1, ran.Status);
        Assert.All(["no answer in 2 s", "replication 1 of alternative"], part => Assert.Contains(part, ran.Error));
        AssertNoneLeft();
    }

    [Fact]
    public void A_crash_is_noticed_and_cleared_up_though_a_child_holds_the_output_open()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Orphans are found through /proc.");

        var failure = Assert.Throws<ReplicationException>(() =>
            Answer("model.command=[python3, model.py, orphan, always]", "model.timeout=20", "model.retries=0")
        );

        Assert.Contains("exited with status 3", failure.Message);
        AssertNoneLeft();
    }

    [Fact(Explicit = true)]
    public void Killing_the_script_mid_run_changes_nothing()
    {
        var running = here.Start(
            "run",
            "study.yaml",
            "--json",
            "--threads",
            "1",
            "--set",
            "model.command=[python3, model.py, slow, always]"
        );
        while (!File.Exists(here.PathOf("failed")) && !running.HasExited)
            Thread.Sleep(10);
        Process.GetProcessById(Started()[0]).Kill();

        Assert.Equal(Ran.Await(running).Succeeded().Output.Replace("slow always", "none once"), Answer());
        Assert.Equal(3, Started().Length);
        AssertNoneLeft();
    }

    [Fact]
    public void A_process_for_each_replication_gets_its_arguments_with_no_shell()
    {
        here.Write(
            "once.py",
            """
            import json, sys
            assert sys.argv[2:] == ["$(touch shell); a b", "*"]
            print("Loading...")
            print(json.dumps({"cost": 10 * float(sys.argv[1])}))
            """
        );
        string[] settings =
        [
            "model.mode=process",
            "model.command=[python3, once.py, '{size}', '$(touch shell); a b', '*']",
            "select=null",
            "simulate.replications=2",
        ];

        Assert.Equal(
            [10, 20],
            Registry
                .Reader.Load(here.PathOf("study.yaml"), settings)
                .Answer()
                .Alternatives.Select(alternative => alternative.Outputs["cost"].Mean)
        );
        Assert.False(File.Exists(here.PathOf("shell")));
    }

    [Fact]
    public void An_edited_script_is_another_study()
    {
        string before = Registry.Reader.Load(here.PathOf("study.yaml")).Id;
        here.Write("model.py", Script + "\n# recalibrated");

        Assert.NotEqual(before, Registry.Reader.Load(here.PathOf("study.yaml")).Id);
    }

    public void Dispose() => here.Dispose();

    private string Answer(params string[] settings) =>
        ResultJson.Write(Registry.Reader.Load(here.PathOf("study.yaml"), settings).Answer());

    private int[] Started() => [.. File.ReadLines(here.PathOf("pids")).Select(int.Parse)];

    // A process that has ended has no command line, even before it is reaped.
    private void AssertNoneLeft() =>
        Assert.DoesNotContain(Started(), pid =>
            File.Exists($"/proc/{pid}/cmdline") && File.ReadAllText($"/proc/{pid}/cmdline").Length > 0
        );
}
