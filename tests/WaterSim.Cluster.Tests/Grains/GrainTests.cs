using WaterSim.Cluster.Coordination;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Tests;

public sealed class GrainTests
{
    private static readonly Lazy<(Plan Plan, string Result)> Long = new(() =>
    {
        var plan = Load("bench-31", "simulate.replications=8000");
        return (plan, PlainLoop(plan));
    });

    [Fact]
    public async Task Every_kind_of_work_gives_the_plain_loops_bytes_on_three_silos()
    {
        Plan[] plans =
        [
            Load("nile"),
            Load("replay-basin"),
            Load("slippage", "select.procedure=kim-nelson"),
            Load(
                "slippage",
                "select=null",
                "estimate={output: value, precision: 20000, confidence: 0.95, method: single-run}"
            ),
            Load("pump", "optimize.steps=100000"),
            Load(
                "cournot",
                "simulate=null",
                "forecast.paths=300",
                "model.years=10",
                "model.markets.crops.volatility=0.1"
            ),
        ];
        await using var silos = await Silos.StartAsync(3);
        var endings = await Task.WhenAll(plans.Select(silos.RunAsync));

        Assert.All(endings, ending =>
            Assert.True(
                ending.State == StudyState.Done,
                $"{ending.Title}: {string.Join('\n', ending.Failure?.Diagnostics ?? [])}"
            )
        );
        foreach (var plan in plans)
            Assert.Equal(PlainLoop(plan), await silos.ResultAsync(plan));
    }

    [Fact]
    public async Task A_study_goes_on_from_its_checkpoint_when_its_coordinators_silo_is_killed()
    {
        var (plan, expected) = Long.Value;
        await using var silos = await Silos.StartAsync(2);
        var status = await silos.UnderWayAsync(plan);
        await silos.Cluster.KillSiloAsync(
            silos.Cluster.Silos.Single(silo => silo.SiloAddress.Endpoint.ToString() == status.Coordinator)
        );

        var ending = await silos.EndAsync(plan);
        Assert.True(ending.Resumed);
        Assert.InRange(ending.Effort.Steps, 1, (8000 * 1200) - 1);
        Assert.Equal(expected, await silos.ResultAsync(plan));
    }

    [Fact]
    public async Task A_cancelled_study_keeps_its_progress_and_a_deleted_one_is_gone()
    {
        var (plan, expected) = Long.Value;
        await using var silos = await Silos.StartAsync(1);
        await silos.UnderWayAsync(plan);
        await silos.Studies.CancelAsync(plan.Id, default);
        var cancelled = Assert.Single(await silos.Studies.ListAsync(default));
        Assert.Equal(StudyState.Cancelled, cancelled.State);

        var ending = await silos.RunAsync(plan);
        Assert.Equal(8000 * 1200, cancelled.Effort.Steps + ending.Effort.Steps);
        Assert.Equal(expected, await silos.ResultAsync(plan));

        await silos.Studies.DeleteAsync(plan.Id, default);
        Assert.Empty(await silos.Studies.ListAsync(default));
        await Assert.ThrowsAsync<Core.Input.InputException>(() => silos.ResultAsync(plan));
    }

    [Fact]
    public async Task A_small_study_and_a_failing_one_pass_an_endless_one_and_leave_it_running()
    {
        var endless = Load("bench-31", "simulate.replications=1e9");
        var failing = Load(
            "nile",
            "alternatives={fine: {size: 500}, faulty: {size: 0}}",
            "model.nodes.farms.demand=sqrt(size + flow - 45)"
        );
        await using var silos = await Silos.StartAsync(1);
        await silos.UnderWayAsync(endless);

        Assert.Equal(StudyState.Done, (await silos.RunAsync(Load("slippage"))).State);
        var failure = (await silos.RunAsync(failing)).Failure!;
        Assert.True(failure.IsBadInput);
        Assert.Matches(@"replication \d+ of alternative ""faulty""", failure.Diagnostics[0].Fix);

        await silos.Studies.SubmitAsync(endless, default);
        Assert.Equal(
            [StudyState.Running, StudyState.Done, StudyState.Failed],
            (await silos.Studies.ListAsync(default)).Select(study => study.State)
        );
    }

    [Fact]
    public async Task A_new_silo_takes_work_mid_study_unless_its_arithmetic_differs()
    {
        var endless = Load("bench-31", "simulate.replications=1e9");
        await using var silos = await Silos.StartAsync(1);
        await silos.UnderWayAsync(endless);
        await silos.AddAsync(Silos.Usual with { Fingerprint = new("other") });
        await silos.AddAsync(Silos.Usual);

        while ((await silos.UnderWayAsync(endless)).Effort.Silos < 2)
            TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
        Assert.Equal(2, (await silos.UnderWayAsync(endless)).Effort.Silos);
    }

    [Fact]
    public async Task Limits_on_size_work_and_number_are_enforced()
    {
        await using var silos = await Silos.StartAsync(
            1,
            Silos.Usual with
            {
                MaxBytes = 20_000,
                MaxSteps = 1e6,
                MaxStudies = 1,
            }
        );

        var tooLarge = await Assert.ThrowsAsync<StudyFailedException>(() => silos.RunAsync(Load("replay-basin")));
        Assert.Contains("--max-study-mb", tooLarge.Message);
        Assert.Contains("--max-steps", (await silos.RunAsync(Load("bench-7"))).Failure!.Diagnostics[0].Fix);
        Assert.Contains(
            "--max-studies",
            (await Assert.ThrowsAsync<Core.Input.InputException>(() => silos.RunAsync(Load("slippage")))).Message
        );
    }

    [Fact]
    public async Task A_second_stage_of_hours_says_so_with_an_indifference_that_would_fit()
    {
        var plan = Load("nile", "select.indifference=0.005");
        await using var silos = await Silos.StartAsync(1);
        await silos.Studies.SubmitAsync(plan, default);

        StudyStatus status;
        do status = await silos.Studies.StatusAsync(plan.Id, TimeSpan.FromMilliseconds(50), default);
        while (status is { State: StudyState.Running, Stage: null or "first stage" });
        Assert.Matches("second stage will take about .*indifference", status.Notice);
    }

    internal static Plan Load(string study, params string[] settings) =>
        Registry.Reader.Load(Repository.Data($"studies/{study}.yaml"), settings);

    internal static string PlainLoop(Plan plan) => ResultJson.Write(plan.Answer());
}
