using WaterSim.Cluster.Coordination;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Tests;

public sealed class EcosystemTests
{
    [Fact]
    public async Task Authority_and_producer_grains_give_the_plain_loops_bytes_through_the_loss_of_a_silo()
    {
        var plan = Valley("forecast.paths=4200", "model.step=month", "model.years=5");
        await using var silos = await Silos.StartAsync(2);
        var status = await silos.UnderWayAsync(plan);
        await silos.Cluster.KillSiloAsync(
            silos.Cluster.Silos.Single(silo => silo.SiloAddress.Endpoint.ToString() == status.Coordinator)
        );

        var ending = await silos.EndAsync(plan);

        Assert.InRange(status.Year!.Value, 1, 5);
        Assert.StartsWith("paths 1 to ", status.Stage);
        Assert.True(ending.Resumed);
        Assert.Equal(
            ResultJson.Write(plan.Answer(TestContext.Current.CancellationToken)),
            await silos.ResultAsync(plan)
        );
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
