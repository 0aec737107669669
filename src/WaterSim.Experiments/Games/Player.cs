using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Games;

/// <summary>Who sets some of a model's parameters, and to what end.</summary>
internal sealed record Player(Goal Goal, FeasibleRegion Region)
{
    /// <summary>Its own part of the parameters, in the unit box.</summary>
    public double[] PointIn(double[] parameters) =>
        Array.ConvertAll(Region.Variables, variable =>
            Math.Clamp((parameters[variable.Parameter] - variable.Min) / (variable.Max - variable.Min), 0, 1)
        );

    /// <summary>The parameters with only its own changed.</summary>
    public double[] Moved(double[] parameters, double[] point)
    {
        double[] moved = [.. parameters];
        Region.Write(point, moved);
        return moved;
    }

    /// <summary>
    /// The parameters along one of its variables: evenly from end to end, and at some offsets from where it is.
    /// </summary>
    public IEnumerable<double[]> Along(double[] parameters, int variable, int intervals, params double[] offsets)
    {
        double[] here = PointIn(parameters);
        var (back, on) = Region.Set.Chord(here, Region.Directions[variable]);
        var even = Enumerable
            .Range(0, intervals > 0 ? intervals + 1 : 0)
            .Select(i => back + ((on - back) * i / intervals));
        foreach (
            double offset in even.Concat(offsets.Select(offset => Math.Max(back, Math.Min(on, offset))))
                .Where(offset => Math.Abs(offset) > 1e-4)
                .Distinct()
                .Order()
        )
        {
            double[] point = [.. here];
            FeasibleRegion.Add(point, Region.Directions[variable], offset);
            yield return Moved(parameters, point);
        }
    }
}
