using System.Diagnostics;
using System.Numerics;
using WaterSim.Core.Random;
using WaterSim.Experiments.Regions;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Places the threads around a point for one epoch, all inside the feasible set. A variable with only bounds is
/// perturbed as far as they allow. Where variables are constrained, the threads' centre steps back from the boundary
/// instead, since a bent perturbation would measure another slope.
/// </summary>
internal sealed class DifferenceStencil
{
    private const double MinPerturbation = 1e-7;

    private readonly FeasibleRegion region;
    private readonly Differences differences;
    private readonly double[] centre;

    // Each variable's perturbation, with its sign.
    private readonly double[] shifts;

    // The centres from which every constrained variable can be perturbed. Null if there are none, or no constraints.
    private readonly Polytope? safeCentres;

    /// <param name="perturbation">δ.</param>
    public DifferenceStencil(SqgSettings settings, SqgState state, long epoch, double perturbation)
    {
        region = settings.Region;
        differences = settings.Differences;
        centre = new double[region.Dimension];
        (safeCentres, double constrainedPerturbation) = FitWithinConstraints(perturbation);

        shifts = new double[region.Dimension];
        var signs = new HadamardSigns(state.Key, region.Dimension, epoch);
        for (int k = 0; k < shifts.Length; k++)
        {
            double size = region.IsConstrained(k) ? constrainedPerturbation : perturbation;
            bool isBackward =
                differences == Differences.Simultaneous
                    ? signs.IsNegative(k)
                    : IsNearUpperBound(state.Variables[k].EpochStart, size);
            shifts[k] = isBackward ? -size : size;
        }
    }

    /// <summary>The two threads whose difference gives a variable's slope.</summary>
    public (int Ahead, int Behind) ThreadsOf(int variable) =>
        differences switch
        {
            Differences.Forward => (variable + 1, 0),
            Differences.Central => (2 * variable, (2 * variable) + 1),
            Differences.Simultaneous => (0, 1),
            _ => throw new UnreachableException(),
        };

    /// <summary>Writes each thread's point.</summary>
    public void Place(double[] point, double[][] threadPoints)
    {
        point.CopyTo(centre, 0);
        safeCentres?.Project(centre);
        foreach (double[] threadPoint in threadPoints)
            centre.AsSpan().CopyTo(threadPoint);

        for (int k = 0; k < shifts.Length; k++)
        {
            var (ahead, behind) = ThreadsOf(k);
            Shift(threadPoints[ahead], k, shifts[k]);
            if (differences != Differences.Forward)
                Shift(threadPoints[behind], k, -shifts[k]);
        }
    }

    /// <summary>The signed distance between a variable's two threads.</summary>
    public double Distance(int variable, double[][] threadPoints)
    {
        double shift = shifts[variable];
        if (region.IsConstrained(variable))
            return differences == Differences.Forward ? shift : 2 * shift;

        // A bound may have cut the perturbation short, but the distance must not vanish.
        var (ahead, behind) = ThreadsOf(variable);
        double apart = Math.Abs(threadPoints[ahead][variable] - threadPoints[behind][variable]);
        return Math.CopySign(Math.Max(apart, Math.Abs(shift) / 2), shift);
    }

    private static bool IsNearUpperBound(double value, double perturbation) =>
        value > Math.Max(0.5, 1 - (2 * perturbation));

    private void Shift(double[] point, int variable, double shift)
    {
        if (region.IsConstrained(variable))
            VectorMath.AddMultiple(point, region.Directions[variable], shift);
        else
            point[variable] = Math.Clamp(point[variable] + shift, 0, 1);
    }

    // Halves the perturbation until the constraints leave room for it.
    private (Polytope? SafeCentres, double Perturbation) FitWithinConstraints(double perturbation)
    {
        if (region.Set.Constraints.Length == 0)
            return (null, 0);

        for (double size = perturbation; size > MinPerturbation; size /= 2)
        {
            if (SafeCentresFor(size) is { } centres)
                return (centres, size);
        }

        return (null, 0);
    }

    // The feasible set, with every face moved in by as far as the threads reach towards it. Null if nothing is left.
    private Polytope? SafeCentresFor(double size)
    {
        double[][] directions = [.. region.Directions.Where((_, k) => region.IsConstrained(k))];
        double[] low = [.. region.Variables.Select((_, i) => Reach(direction => direction[i]))];
        double[] high = [.. low.Select(margin => 1 - margin)];
        var centres = new Polytope(low, high, [.. region.Set.Constraints.Select(Tightened)]);
        return low.Max() <= 0.5 && centres.Project([.. region.Start]) ? centres : null;

        LinearConstraint Tightened(LinearConstraint constraint)
        {
            if (constraint.IsEquality)
                return constraint;

            double margin = Reach(direction => VectorMath.Dot(constraint.Weights, direction));
            return constraint with { Limit = constraint.Limit - margin };
        }

        double Reach(Func<double[], double> partTowardsFace)
        {
            var reaches = directions.Select(direction => size * Math.Abs(partTowardsFace(direction)));
            return differences == Differences.Simultaneous ? reaches.Sum() : reaches.Max();
        }
    }

    /// <summary>
    /// One epoch's signs for simultaneous perturbation. Epochs run through the rows of a Hadamard matrix, so that the
    /// variables' effects on each other cancel in every cycle. Each cycle flips the columns at random.
    /// </summary>
    private readonly struct HadamardSigns
    {
        private readonly long row;
        private readonly RandomStream flips;

        public HadamardSigns(ulong key, int variables, long epoch)
        {
            long order = BitOperations.RoundUpToPowerOf2((uint)variables);
            row = epoch % order;
            flips = new RandomStreams(Seeds.Derive(key, "signs"), 0, epoch / order).Own(0);
        }

        public bool IsNegative(int column)
        {
            // In Sylvester's matrix an entry is -1 if its row and column have an odd number of bits in common.
            bool isNegativeEntry = int.IsOddInteger(BitOperations.PopCount((ulong)(row & column)));
            bool isFlipped = ulong.IsOddInteger(flips.Bits(column));
            return isNegativeEntry != isFlipped;
        }
    }
}
