using WaterSim.Core.Random;

namespace WaterSim.Experiments.Regions;

/// <summary>
/// Draws one point uniformly from a region: exactly by rejection where that is quick, and otherwise by a long
/// hit-and-run walk (Smith, "Efficient Monte Carlo procedures for generating points uniformly distributed over bounded
/// regions").
/// </summary>
internal sealed class UniformPointGenerator(FeasibleRegion region, RandomStream stream)
{
    private const int MaxRejections = 64;
    private const int ProjectionsAveraged = 64;
    private const int WalkStepsPerVariable = 40;

    private readonly double[] draws = new double[region.Dimension];
    private long position;

    public double[] Draw() => ByRejection() ?? HitAndRun(InnerPoint());

    private double[]? ByRejection()
    {
        // A point of the box never meets an equality.
        if (region.Set.Constraints.Any(constraint => constraint.IsEquality))
            return null;

        for (int i = 0; i < MaxRejections; i++)
        {
            DrawUniforms();
            if (region.Set.Contains(draws, slack: 0))
                return draws;
        }

        return null;
    }

    // A projected point often lies in a corner. The mean of many does not, and so the walk is not trapped there.
    private double[] InnerPoint()
    {
        var mean = new double[region.Dimension];
        for (int i = 0; i < ProjectionsAveraged; i++)
        {
            DrawUniforms();
            region.Set.Project(draws);
            VectorMath.AddMultiple(mean, draws, 1.0 / ProjectionsAveraged);
        }

        return mean;
    }

    // Each step takes a random direction, and goes to a random point of the chord in that direction.
    private double[] HitAndRun(double[] point)
    {
        var direction = new double[region.Dimension];
        for (int step = 0; step < WalkStepsPerVariable * region.Dimension; step++)
        {
            DrawNormals();
            Array.Clear(direction);
            for (int k = 0; k < region.Dimension; k++)
                VectorMath.AddMultiple(direction, region.Directions[k], draws[k]);

            var chord = region.Set.ChordThrough(point, direction);
            double offset = chord.Backward + (chord.Length * stream.Uniform(position++));
            VectorMath.AddMultiple(point, direction, offset);
        }

        return point;
    }

    private void DrawUniforms()
    {
        stream.Uniform(position, draws);
        position += draws.Length;
    }

    private void DrawNormals()
    {
        stream.Normal(position, draws);
        position += draws.Length;
    }
}
