using System.Numerics;
using WaterSim.Core.Random;
using WaterSim.Experiments.Regions;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Places the threads around a point for one epoch, all inside the feasible set. A variable with only bounds is
/// perturbed as far as they allow. Where constraints tie variables, the threads' centre steps back from the boundary
/// instead, since a bent perturbation would measure another slope.
/// </summary>
internal sealed class DifferenceStencil
{
    private const double Smallest = 1e-7;

    private readonly FeasibleRegion region;
    private readonly Differences differences;
    private readonly double[] steps,
        centre;
    private readonly Polytope? inner;

    /// <param name="perturbation">δ.</param>
    public DifferenceStencil(SqgSettings settings, SqgState state, long epoch, double perturbation)
    {
        (region, differences) = (settings.Region, settings.Differences);
        (steps, centre) = (new double[region.Size], new double[region.Size]);
        double tied = perturbation;
        while (region.Set.Constraints.Length > 0 && tied > Smallest && (inner = Inner(tied)) is null)
            tied /= 2;

        // Simultaneous signs run through the rows of a Hadamard matrix, so that the variables' effects on each other
        // cancel in every cycle.
        var (cycle, row) = Math.DivRem(epoch, BitOperations.RoundUpToPowerOf2((uint)steps.Length));
        var flips = new RandomStreams(Seeds.Derive(state.Key, "signs"), 0, cycle).Own(0);
        for (int k = 0; k < steps.Length; k++)
        {
            double size =
                region.Groups[k] < 0 ? perturbation
                : inner is null ? 0
                : tied;
            bool backwards =
                differences == Differences.Simultaneous
                    ? BitOperations.PopCount((ulong)(row & k)) % 2 != (int)(flips.Bits(k) & 1)
                    : state.Axes[k].Origin > Math.Max(0.5, 1 - (2 * size));
            steps[k] = backwards ? -size : size;
        }
    }

    /// <summary>The two threads whose difference gives a variable's slope.</summary>
    public (int Ahead, int Behind) Pair(int variable) =>
        differences switch
        {
            Differences.Forward => (variable + 1, 0),
            Differences.Central => (2 * variable, (2 * variable) + 1),
            _ => (0, 1),
        };

    /// <summary>Writes each thread's point.</summary>
    public void Place(double[] point, double[][] threads)
    {
        point.CopyTo(centre, 0);
        inner?.Project(centre);
        foreach (double[] thread in threads)
            centre.AsSpan().CopyTo(thread);
        for (int k = 0; k < steps.Length; k++)
        {
            var (ahead, behind) = Pair(k);
            Shift(threads[ahead], k, steps[k]);
            if (differences != Differences.Forward)
                Shift(threads[behind], k, -steps[k]);
        }
    }

    /// <summary>The signed distance between a variable's two threads, kept from vanishing at a bound.</summary>
    public double Span(int variable, double[][] threads)
    {
        var (ahead, behind) = Pair(variable);
        double step = steps[variable];
        return region.Groups[variable] >= 0
            ? (differences == Differences.Forward ? step : 2 * step)
            : Math.CopySign(
                Math.Max(Math.Abs(threads[ahead][variable] - threads[behind][variable]), Math.Abs(step) / 2),
                step
            );
    }

    private void Shift(double[] point, int variable, double step)
    {
        if (region.Groups[variable] < 0)
            point[variable] = Math.Clamp(point[variable] + step, 0, 1);
        else
            FeasibleRegion.Add(point, region.Directions[variable], step);
    }

    // The points from which every perturbation of this size stays feasible; null if there are none.
    private Polytope? Inner(double size)
    {
        double[][] directions = [.. region.Directions.Where((_, k) => region.Groups[k] >= 0)];
        double[] margins = [.. region.Variables.Select((_, i) => Margin(direction => direction[i]))];
        var set = new Polytope(
            margins,
            [.. margins.Select(margin => 1 - margin)],
            [
                .. region.Set.Constraints.Select(c =>
                    c.IsEquality
                        ? c
                        : c with
                        {
                            Limit = c.Limit - Margin(direction => FeasibleRegion.Dot(c.Weights, direction)),
                        }
                ),
            ]
        );
        return margins.Max() <= 0.5 && set.Project([.. region.Start]) ? set : null;

        double Margin(Func<double[], double> part)
        {
            var reaches = directions.Select(direction => size * Math.Abs(part(direction)));
            return differences == Differences.Simultaneous ? reaches.Sum() : reaches.Max();
        }
    }
}
