using WaterSim.Cluster.Dispatching;
using WaterSim.Core.Models;

namespace WaterSim.Cluster.Tests.Dispatching;

public sealed class BatchSizerTests
{
    [Theory]
    [InlineData(2, 40)]
    [InlineData(400, 400)]
    [InlineData(8000, 1000)]
    public void Batches_grow_with_the_cluster_up_to_a_second(int threads, int milliseconds)
    {
        var sizer = new BatchSizer(new ModelInfo { Outputs = [new Output("cost")], Steps = 1 });
        sizer.Record(replications: 1000, seconds: 1);

        Assert.Equal(milliseconds, sizer.NextSize(share: 1e9, threads));
    }
}
