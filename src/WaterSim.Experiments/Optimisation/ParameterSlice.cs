using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Regions;

namespace WaterSim.Experiments.Optimisation;

/// <summary>A line through a point along one variable, from one side of the feasible set to the other.</summary>
internal static class ParameterSlice
{
    private const int Intervals = 10;
    private const double MinOffset = 1e-3;

    private static readonly double[] NearOffsets = [-0.04, 0.04];

    /// <summary>Evenly spaced points and two near ones, in order, but not the point itself.</summary>
    public static IEnumerable<double[]> Points(FeasibleRegion region, double[] through, int variable)
    {
        var chord = region.ChordAlong(through, variable);
        var offsets = chord.EvenOffsets(Intervals).Concat(NearOffsets.Where(chord.HasInside));
        var awayFromPoint = offsets.Where(offset => Math.Abs(offset) > MinOffset);
        return awayFromPoint.Order().Select(offset => region.Shifted(through, variable, offset));
    }
}

/// <summary>One measured point of a slice through the optimum.</summary>
/// <param name="Change">The objective there less that at the optimum, replication by replication.</param>
internal sealed record SlicePoint(double[] Point, Moments Change)
{
    /// <summary>A half-width of that change, wide enough to hold at many points at once.</summary>
    public double SimultaneousHalfWidth() => Distributions.HalfWidth(Change, confidence: 0.9999);
}
