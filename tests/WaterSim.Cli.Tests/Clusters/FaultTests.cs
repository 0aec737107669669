using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Tests.Clusters;

/// <summary>
/// Breaks a real cluster while three studies run, and compares their bytes with the embedded silo's. These take
/// minutes, so they run only when asked for. WATERSIM_FAULTS=20 inflicts every kind of fault, at its full length, and
/// then that many seeded random ones.
/// </summary>
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private static readonly int RandomFaults = int.Parse(Environment.GetEnvironmentVariable("WATERSIM_FAULTS") ?? "0");

    private static readonly ClusterFault[] ShortForm =
    [
        ClusterFault.KillCoordinator,
        ClusterFault.KillRedis,
        ClusterFault.KillAll,
    ];

    private static readonly (string File, string[] Settings)[] Studies =
    [
        ("tests/data/studies/nile.yaml", ["select.indifference=2"]),
        ("tests/data/studies/pump.yaml", ["optimize.steps=400000"]),
        ("examples/valley/valley.yaml", ["forecast.paths=4000"]),
    ];

    private readonly RealCluster cluster = new();
    private readonly Random random = new(1);

    private enum ClusterFault
    {
        None,
        AddSilo,
        KillWorker,
        KillCoordinator,
        Drain,
        Pause,
        KillRedis,
        KillAll,
    }

    [Fact(Explicit = true)]
    public async Task No_fault_changes_a_byte()
    {
        Plan[] plans =
        [
            .. Studies.Select(study => Registry.Reader.Load(Path.Combine(Repository.Root, study.File), study.Settings)),
        ];
        string[] expected = [.. plans.Select(Embedded)];

        cluster.AddSilos(1);
        await EndureAsync(ClusterFault.None, plans, expected);
        ClusterFault[] each = Enum.GetValues<ClusterFault>();
        foreach (var fault in RandomFaults > 0 ? [.. each, .. random.GetItems(each[1..], RandomFaults)] : ShortForm)
        {
            while (cluster.Silos.Count > 3)
                Drain(cluster.Silos[0]);
            if (cluster.Silos.Count < 3)
                cluster.AddSilos(3 - cluster.Silos.Count);
            await EndureAsync(fault, plans, expected);
        }
    }

    public void Dispose() => cluster.Dispose();

    private string Embedded(Plan plan) =>
        cluster
            .Here.RunProcess([
                "run",
                plan.Bundle.FileName,
                "--json",
                .. plan.Bundle.Settings.SelectMany(setting => new[] { "--set", setting }),
            ])
            .Succeeded()
            .Output;

    private async Task EndureAsync(ClusterFault fault, Plan[] plans, string[] expected)
    {
        cluster.Log.Clear();
        StudyStatus target;
        await using (var submitter = await ConnectAsync())
        {
            await Task.WhenAll(plans.Select(plan => submitter.Studies.SubmitAsync(plan, default)));
            do
            {
                string study = plans[random.Next(plans.Length)].Id;
                var wait = TimeSpan.FromMilliseconds(300 + random.Next(500));
                target = await submitter.Studies.StatusAsync(study, wait, default);
            } while (target is { State: StudyState.Running, Effort.Steps: 0 });
        }

        // From here no client is attached, since any call would itself revive a study. The silos' logs say when each
        // ends.
        Assert.False(plans.All(HasEnded), "The studies ended before the fault.");
        int earlier = cluster.Log.Count;
        var since = Inflict(fault, cluster.Silos.Find(silo => silo.Address == target.Coordinator) ?? cluster.Silos[0]);
        cluster.Await(() => plans.All(HasEnded), $"the studies to end after {fault}");
        var revivals = plans
            .Select(plan =>
                cluster
                    .Log.Skip(earlier)
                    .FirstOrDefault(line => line.Contains($"{plan.Id} ({plan.QuestionKind}) started"))
            )
            .OfType<string>()
            .Select(line => DateTimeOffset.Parse(line.Split(' ')[1]) - since)
            .ToList();
        string revived =
            revivals.Count > 0
                ? $"{revivals.Count} revived within {revivals.Max().TotalSeconds:0} s"
                : "none needed reviving";
        output.WriteLine(
            $"{fault}: {revived}, and all ended within {(DateTimeOffset.UtcNow - since).TotalSeconds:0} s"
        );

        await using var fetcher = await ConnectAsync();
        foreach (var (plan, result) in plans.Zip(expected))
        {
            Assert.Equal(result, (await fetcher.Studies.AnswerAsync(plan.Id, default)).Result);
            await fetcher.Studies.DeleteAsync(plan.Id, default);
        }
    }

    private bool HasEnded(Plan plan) => cluster.Log.Any(line => line.Contains($"Study {plan.Id} ended"));

    private Task<ClusterConnection> ConnectAsync() =>
        ClusterConnection.OpenAsync(new ClusterAddress(cluster.Gateways), default);

    /// <returns>The time of the fault, or of the repair where the cluster needs one.</returns>
    private DateTimeOffset Inflict(ClusterFault fault, RealCluster.Silo coordinator)
    {
        var since = DateTimeOffset.UtcNow;
        switch (fault)
        {
            case ClusterFault.AddSilo:
                cluster.AddSilos(1);
                break;
            case ClusterFault.KillWorker:
                cluster.Kill(cluster.Silos.First(silo => silo != coordinator));
                break;
            case ClusterFault.KillCoordinator:
                cluster.Kill(coordinator);
                break;
            case ClusterFault.Drain:
                Drain(coordinator);
                break;
            case ClusterFault.Pause:
                Signals.Send(coordinator.Process, "STOP");
                Thread.Sleep(TimeSpan.FromMinutes(1));
                Signals.Send(coordinator.Process, "CONT");
                if (coordinator.Process.WaitForExit(TimeSpan.FromSeconds(10)))
                    cluster.Silos.Remove(coordinator);
                break;
            case ClusterFault.KillRedis:
                cluster.KillRedis();
                Thread.Sleep(TimeSpan.FromSeconds(RandomFaults > 0 ? 30 : 8));
                cluster.StartRedis();
                since = DateTimeOffset.UtcNow;
                break;
            case ClusterFault.KillAll:
                cluster.Silos.ToList().ForEach(cluster.Kill);
                cluster.AddSilos(2);
                break;
        }

        return since;
    }

    private void Drain(RealCluster.Silo silo)
    {
        Signals.Send(silo.Process, "TERM");
        silo.Process.WaitForExit();
        Assert.Equal(0, silo.Process.ExitCode);
        cluster.Silos.Remove(silo);
    }
}
