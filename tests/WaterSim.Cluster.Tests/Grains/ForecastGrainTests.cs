using WaterSim.Cluster.Coordination;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Studies.Plans;
using static WaterSim.Cluster.Tests.Grains.TestStudies;

namespace WaterSim.Cluster.Tests.Grains;

public sealed class ForecastGrainTests
{
    [Fact]
    public async Task Authority_and_producer_grains_give_the_plain_loops_bytes_through_the_loss_of_a_silo()
    {
        // Three blocks, so that on the two streams of the last silo one grain must take a second.
        var plan = Valley("forecast.paths=1050", "model.step=month", "model.years=2");
        await using var silos = await Silos.StartAsync(2, Silos.Pausing);
        silos.Gate.Holds = work => work is ForecastJob { Step: > 0 };

        var status = await silos.UnderWayAsync(plan);
        await silos.KillCoordinatorAsync(status);
        silos.Gate.Open();
        var ending = await silos.EndAsync(plan);

        Assert.Equal(2, status.Year);
        Assert.Equal("paths 1 to 1,050 of 1,050", status.Stage);
        Assert.True(ending.Resumed);
        Assert.InRange(ending.Effort.Steps, 1, (1050 * 24) - 1);
        Assert.Equal(PlainLoop(plan), await silos.ResultAsync(plan));
    }

    [Fact]
    public async Task A_fault_in_a_producers_grain_fails_the_study_with_its_cause()
    {
        await using var silos = await Silos.StartAsync(1);

        var ending = await silos.RunAsync(Valley("forecast.paths=20", "model.producers.upper.unit_cost=5 - year"));

        Assert.Equal(StudyState.Failed, ending.State);
        Assert.True(ending.Failure!.IsBadInput);
        Assert.StartsWith("In year 6, \"unit_cost\" is -1", ending.Failure.Diagnostics[0].Message);
    }

    private static Plan Valley(params string[] settings) =>
        Registry.Reader.Load(Path.Combine(Repository.Root, "examples", "valley", "valley.yaml"), settings);
}
