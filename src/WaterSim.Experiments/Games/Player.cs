using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Games;

/// <summary>One who sets some of a model's parameters, for a goal of its own.</summary>
/// <param name="Region">Over the parameters that it sets.</param>
internal sealed record Player(Goal Goal, FeasibleRegion Region)
{
    private const double MinOffset = 1e-4;

    /// <summary>Its own part of the parameters, in the unit box.</summary>
    public double[] PointIn(double[] parameters) =>
        [.. Region.Variables.Select(variable => Math.Clamp(variable.ToUnit(parameters[variable.Parameter]), 0, 1))];

    /// <summary>The parameters, with its own changed to those of a point.</summary>
    public double[] MovedTo(double[] parameters, double[] point)
    {
        double[] moved = [.. parameters];
        Region.WriteParameters(point, moved);
        return moved;
    }

    /// <summary>
    /// The parameters after each of some moves of one variable, in order. A move stops at the edge of its region, and
    /// one that goes nowhere is left out.
    /// </summary>
    /// <param name="intervals">If above zero, moves that cut the variable's whole range into so many are added.</param>
    public IEnumerable<double[]> MovesAlong(double[] parameters, int variable, int intervals, double[] offsets)
    {
        double[] point = PointIn(parameters);
        var chord = Region.ChordAlong(point, variable);
        double[] even = intervals > 0 ? chord.EvenOffsets(intervals) : [];
        var moves = even.Concat(offsets.Select(chord.Nearest)).Where(offset => Math.Abs(offset) > MinOffset);
        return moves.Distinct().Order().Select(offset => MovedTo(parameters, Region.Shifted(point, variable, offset)));
    }
}
