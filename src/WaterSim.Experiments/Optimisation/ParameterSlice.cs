using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Regions;

namespace WaterSim.Experiments.Optimisation;

/// <summary>One point of a slice.</summary>
/// <param name="Change">The objective there less that at the optimum, replication by replication.</param>
internal sealed record SlicePoint(double[] Point, Moments Change)
{
    /// <summary>A half-width wide enough to be asked of many points at once.</summary>
    public double Doubt() => Distributions.HalfWidth(Change, 0.9999);
}

/// <summary>Lines through a point, one for each variable, from one side of the feasible set to the other.</summary>
internal static class ParameterSlice
{
    private const int Intervals = 10;
    private static readonly double[] Near = [-0.04, 0.04];

    public static IEnumerable<double[]> Points(FeasibleRegion region, double[] through, int variable)
    {
        var (back, on) = region.Set.Chord(through, region.Directions[variable]);
        var offsets = Enumerable
            .Range(0, Intervals + 1)
            .Select(i => back + ((on - back) * i / Intervals))
            .Concat(Near.Where(offset => offset > back && offset < on));
        foreach (double offset in offsets.Where(offset => Math.Abs(offset) > 1e-3).Order())
        {
            double[] point = [.. through];
            FeasibleRegion.Add(point, region.Directions[variable], offset);
            yield return point;
        }
    }
}
