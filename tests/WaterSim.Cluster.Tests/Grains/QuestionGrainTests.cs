using WaterSim.Cluster.Coordination;
using WaterSim.Documents.Writing;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using static WaterSim.Cluster.Tests.Grains.TestStudies;

namespace WaterSim.Cluster.Tests.Grains;

public sealed class QuestionGrainTests
{
    private static readonly string[] Brief = ["optimize.validation=20", "model.years=10"];

    [Theory]
    [InlineData("optimize.steps=200", "optimize.steps_per_round=1")]
    [InlineData("optimize.steps=30", "optimize.replications_per_step=3")]
    public async Task Threads_on_grains_of_their_own_give_the_bits_of_threads_run_together(params string[] settings)
    {
        string[] together = [.. Brief, .. settings, "optimize.starts=2", "optimize.differences=forward"];
        var apart = Load("pump", [.. together, "optimize.threads=separate"]);
        await using var silos = await Silos.StartAsync(3);

        Assert.Equal(StudyState.Done, (await silos.RunAsync(apart)).State);
        Assert.Equal(PlainLoop(Load("pump", together)), await silos.ResultAsync(apart));
    }

    [Fact]
    public async Task An_optimisation_goes_on_in_mid_simulation_when_its_coordinators_silo_is_killed()
    {
        var plan = Load("pump", [.. Brief, "optimize.steps=20000", "optimize.starts=1"]);
        await using var silos = await Silos.StartAsync(2, Silos.Pausing);
        int slices = 0;
        silos.Gate.Holds = work => work is Job && Interlocked.Increment(ref slices) > 3;
        var status = await silos.UnderWayAsync(plan);
        await silos.KillCoordinatorAsync(status);
        silos.Gate.Open();

        var ending = await silos.EndAsync(plan);
        using var simulator = new Simulator(plan.Model);
        var unbroken = plan.Start();
        Assert.True(ending.Resumed);
        Assert.InRange(ending.Effort.Steps, 1, simulator.Complete(unbroken) - 1);
        Assert.Equal(ResultJson.Write(plan.Conclude(unbroken).Result), await silos.ResultAsync(plan));
    }

    [Fact]
    public async Task The_other_questions_give_the_plain_loops_bytes()
    {
        Plan[] plans =
        [
            Load("rare-drought", "select=null", "compare={minimize: cost, difference: 150}"),
            Load(
                "rare-drought",
                "select=null",
                "tradeoff={objectives: [{minimize: cost}, {minimize: pumped}], weights: [[1, 1]], indifference: 200}"
            ),
            Load(
                "pump",
                "optimize=null",
                "search={minimize: cost, over: {start: {min: 0, max: 1}}, budget: {years: 5000}}"
            ),
            Load("pump-frontier", "frontier.steps=12000", "frontier.points=3", "frontier.validation=20"),
        ];
        await using var silos = await Silos.StartAsync(2);
        await Task.WhenAll(plans.Select(silos.RunAsync));

        foreach (var plan in plans)
            Assert.Equal(PlainLoop(plan), await silos.ResultAsync(plan));
    }
}
