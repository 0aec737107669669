namespace WaterSim.Experiments.Regions;

/// <summary>A box cut by linear constraints whose weights have unit length.</summary>
internal sealed record Polytope(double[] Low, double[] High, LinearConstraint[] Constraints)
{
    private const double Tolerance = 1e-12;
    private const int MaxSweeps = 5000;
    private const int MaxOnStack = 256;

    public static Polytope UnitBox(int dimension, IEnumerable<LinearConstraint> constraints) =>
        new(new double[dimension], [.. Enumerable.Repeat(1.0, dimension)], [.. constraints]);

    /// <summary>
    /// Moves a point to the nearest one inside. That is the given point, less each constraint's weights times its
    /// Lagrange multiplier, clipped to the box. The multipliers are adjusted one at a time until none changes.
    /// </summary>
    /// <returns>False if there is no point inside.</returns>
    public bool Project(Span<double> point)
    {
        int count = Constraints.Length;
        if (count == 0)
        {
            ClipToBox(point, point);
            return true;
        }

        var multipliers = count <= MaxOnStack ? stackalloc double[count] : new double[count];
        var unclipped = point.Length <= MaxOnStack ? stackalloc double[point.Length] : new double[point.Length];
        point.CopyTo(unclipped);
        ClipToBox(unclipped, point);

        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            bool hasSettled = true;
            for (int i = 0; i < count; i++)
            {
                var constraint = Constraints[i];
                double excess = constraint.Excess(point);
                bool isInactive = !constraint.IsEquality && excess < 0 && multipliers[i] == 0;
                if (isInactive || Math.Abs(excess) <= Tolerance)
                    continue;

                // An inequality's multiplier is never negative.
                double change = MultiplierChange(constraint.Weights, unclipped, excess);
                if (!constraint.IsEquality)
                    change = Math.Max(change, -multipliers[i]);
                if (double.IsInfinity(change))
                    return false;

                multipliers[i] += change;
                VectorMath.AddMultiple(unclipped, constraint.Weights, -change);
                ClipToBox(unclipped, point);
                hasSettled = false;
            }

            if (hasSettled)
                return true;
        }

        return false;
    }

    public bool Contains(ReadOnlySpan<double> point, double slack = 1e-9)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if (point[i] < Low[i] - slack || point[i] > High[i] + slack)
                return false;
        }

        foreach (var constraint in Constraints)
        {
            if (constraint.Violation(point) > slack)
                return false;
        }

        return true;
    }

    /// <summary>How far a point inside can go either way along a direction that keeps the equalities.</summary>
    public Chord ChordThrough(ReadOnlySpan<double> point, ReadOnlySpan<double> direction)
    {
        double backward = double.NegativeInfinity;
        double forward = double.PositiveInfinity;
        for (int i = 0; i < point.Length; i++)
        {
            StopAtFace(approach: direction[i], distance: High[i] - point[i]);
            StopAtFace(approach: -direction[i], distance: point[i] - Low[i]);
        }

        foreach (var constraint in Constraints.Where(constraint => !constraint.IsEquality))
            StopAtFace(approach: constraint.Excess(direction) + constraint.Limit, distance: -constraint.Excess(point));

        // Only a direction of no length meets no face.
        return double.IsFinite(forward) ? new Chord(backward, forward) : new Chord(0, 0);

        void StopAtFace(double approach, double distance)
        {
            if (approach > Tolerance)
                forward = Math.Min(forward, Math.Max(0, distance) / approach);
            else if (approach < -Tolerance)
                backward = Math.Max(backward, Math.Max(0, distance) / approach);
        }
    }

    // The change of one multiplier that removes its constraint's excess, or a smaller one that brings the next
    // coordinate into the box. It is infinite if the box leaves no coordinate room to move.
    private double MultiplierChange(double[] weights, ReadOnlySpan<double> unclipped, double excess)
    {
        double slope = 0;
        double untilNextEnters = double.PositiveInfinity;
        for (int i = 0; i < weights.Length; i++)
        {
            double velocity = -Math.Sign(excess) * weights[i];
            double toLeave = velocity > 0 ? High[i] - unclipped[i] : unclipped[i] - Low[i];
            double toEnter = velocity > 0 ? Low[i] - unclipped[i] : unclipped[i] - High[i];
            if (velocity == 0 || toLeave <= 0)
                continue;

            // Only the coordinates that are within the box change the excess.
            if (toEnter > Tolerance)
                untilNextEnters = Math.Min(untilNextEnters, toEnter / Math.Abs(velocity));
            else
                slope += velocity * velocity;
        }

        return Math.Sign(excess) * Math.Min(Math.Abs(excess) / slope, untilNextEnters);
    }

    private void ClipToBox(ReadOnlySpan<double> point, Span<double> clipped)
    {
        for (int i = 0; i < point.Length; i++)
            clipped[i] = VectorMath.Clip(point[i], Low[i], High[i]);
    }
}
