using WaterSim.Core.Statistics;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Tests.Results;

public sealed class EstimateTests
{
    // Student's 97.5% points, as R's qt gives them.
    [Theory]
    [InlineData(1, 12.7062047)]
    [InlineData(29, 2.0452296)]
    [InlineData(500, 1.9647198)]
    [InlineData(1000, 1.9623391)]
    [InlineData(100_000, 1.9599877)]
    public void A_half_width_is_Students_quantile_times_the_standard_error(long freedom, double quantile) =>
        Assert.Equal(
            quantile,
            Estimate.Of(new Moments(freedom + 1, 0, (double)freedom * (freedom + 1), 0)).HalfWidth!.Value,
            1e-7
        );

    [Fact]
    public void One_replication_has_no_interval() => Assert.Equal(new Estimate(3, null), Estimate.Of(Moments.Of([3])));
}
