using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using static WaterSim.Cluster.Tests.Grains.TestStudies;

namespace WaterSim.Cluster.Tests.Grains;

public sealed class GrainTests
{
    // Of the study that is interrupted: 200 replications of 100 years of months.
    private const long AllSteps = 200 * 1200;

    [Fact]
    public async Task Every_kind_of_work_gives_the_plain_loops_bytes_on_three_silos()
    {
        Plan[] plans =
        [
            Load("nile", "select.indifference=40"),
            Load("replay-basin"),
            Load("slippage", "select.procedure=kim-nelson"),
            Load(
                "slippage",
                "select=null",
                "estimate={output: value, precision: 20000, confidence: 0.95, method: single-run}"
            ),
            Load("pump", "optimize.steps=20000", "optimize.validation=20"),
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
        var plan = Load("bench-31", "simulate.replications=200");
        await using var silos = await Silos.StartAsync(2);
        silos.Gate.Holds = IsAfterFirstBatch;
        var status = await silos.UnderWayAsync(plan);
        await silos.KillCoordinatorAsync(status);
        silos.Gate.Open();

        var ending = await silos.EndAsync(plan);
        Assert.True(ending.Resumed);
        Assert.InRange(ending.Effort.Steps, 1, AllSteps - 1);
        Assert.Equal(PlainLoop(plan), await silos.ResultAsync(plan));
    }

    [Fact]
    public async Task A_cancelled_study_keeps_its_progress_and_a_deleted_one_is_gone()
    {
        var plan = Load("bench-31", "simulate.replications=200");
        await using var silos = await Silos.StartAsync(1);
        silos.Gate.Holds = IsAfterFirstBatch;
        await silos.UnderWayAsync(plan);
        await silos.Studies.CancelAsync(plan.Id, default);
        silos.Gate.Open();
        var cancelled = Assert.Single(await silos.Studies.ListAsync(default));
        Assert.Equal(StudyState.Cancelled, cancelled.State);

        var ending = await silos.RunAsync(plan);
        Assert.Equal(AllSteps, cancelled.Effort.Steps + ending.Effort.Steps);
        Assert.Equal(PlainLoop(plan), await silos.ResultAsync(plan));

        await silos.Studies.DeleteAsync(plan.Id, default);
        Assert.Empty(await silos.Studies.ListAsync(default));
        await Assert.ThrowsAsync<InputException>(() => silos.ResultAsync(plan));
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
        var plan = Load("bench-31", "simulate.replications=1e9");
        await using var silos = await Silos.StartAsync(1);
        silos.Gate.Holds = IsAfterFirstBatch;
        await silos.UnderWayAsync(plan);

        var different = await silos.AddAsync(Silos.Usual with { Fingerprint = new("other") });
        var alike = await silos.AddAsync(Silos.Usual);
        await silos.UntilAsync(plan, status => status.Effort.Silos == 2 && silos.Gate.SilosReached.Contains(alike));

        Assert.DoesNotContain(different, silos.Gate.SilosReached);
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

        var tooLong = await silos.RunAsync(Load("bench-7"));
        Assert.Contains("--max-steps", tooLong.Failure!.Diagnostics[0].Fix);

        var tooMany = await Assert.ThrowsAsync<InputException>(() => silos.RunAsync(Load("slippage")));
        Assert.Contains("--max-studies", tooMany.Message);
    }

    [Fact]
    public async Task A_second_stage_of_hours_says_so_with_an_indifference_that_would_fit()
    {
        var plan = Load("nile", "select.indifference=0.005");
        await using var silos = await Silos.StartAsync(1);
        await silos.Studies.SubmitAsync(plan, default);

        var status = await silos.UntilAsync(plan, status => status.Stage == "second stage");
        Assert.Matches("second stage will take about .*indifference", status.Notice);
    }

    private static bool IsAfterFirstBatch(Work work) => work is Replications { From: > 0 };
}
