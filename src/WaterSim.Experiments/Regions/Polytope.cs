namespace WaterSim.Experiments.Regions;

/// <summary>The points whose weighted sum is at most <paramref name="Limit"/>, or equal to it.</summary>
internal sealed record LinearConstraint(double[] Weights, double Limit, bool IsEquality)
{
    public double Excess(ReadOnlySpan<double> point)
    {
        double sum = -Limit;
        for (int i = 0; i < point.Length; i++)
            sum += Weights[i] * point[i];
        return sum;
    }
}

/// <summary>A box cut by linear constraints whose weights have unit length.</summary>
internal sealed record Polytope(double[] Low, double[] High, LinearConstraint[] Constraints)
{
    private const double Tolerance = 1e-12;
    private const int MaxSweeps = 5000,
        MaxOnStack = 256;

    /// <summary>
    /// Moves a point to the nearest one inside. The nearest point is the given one, less a multiple of each
    /// constraint's weights, clipped to the box; the multiples are found one at a time, each exactly, until none
    /// changes.
    /// </summary>
    /// <returns>False if there is no point inside.</returns>
    public bool Project(Span<double> point)
    {
        if (Constraints.Length == 0)
        {
            Clip(point, point);
            return true;
        }

        var free = point.Length <= MaxOnStack ? stackalloc double[point.Length] : new double[point.Length];
        var multiples =
            Constraints.Length <= MaxOnStack ? stackalloc double[Constraints.Length] : new double[Constraints.Length];
        point.CopyTo(free);
        Clip(free, point);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            bool settled = true;
            for (int c = 0; c < Constraints.Length; c++)
            {
                double excess = Constraints[c].Excess(point);
                if (Math.Abs(excess) <= Tolerance || (excess < 0 && multiples[c] == 0 && !Constraints[c].IsEquality))
                    continue;

                double change = Math.Max(
                    Change(Constraints[c].Weights, free, excess),
                    Constraints[c].IsEquality ? double.NegativeInfinity : -multiples[c]
                );
                if (double.IsInfinity(change))
                    return false;
                multiples[c] += change;
                for (int i = 0; i < free.Length; i++)
                    free[i] -= change * Constraints[c].Weights[i];
                Clip(free, point);
                settled = false;
            }

            if (settled)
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
            if ((constraint.IsEquality ? Math.Abs(constraint.Excess(point)) : constraint.Excess(point)) > slack)
                return false;
        }

        return true;
    }

    /// <summary>
    /// How far a point inside can go along a direction that keeps the equalities: back (at most 0) and on (at least 0).
    /// </summary>
    public (double Back, double On) Chord(ReadOnlySpan<double> point, ReadOnlySpan<double> direction)
    {
        double back = double.NegativeInfinity,
            on = double.PositiveInfinity;
        for (int i = 0; i < point.Length; i++)
        {
            Limit(direction[i], High[i] - point[i]);
            Limit(-direction[i], point[i] - Low[i]);
        }

        foreach (var constraint in Constraints.Where(constraint => !constraint.IsEquality))
            Limit(constraint.Excess(direction) + constraint.Limit, -constraint.Excess(point));
        return double.IsFinite(on) ? (back, on) : (0, 0);

        void Limit(double rate, double room)
        {
            if (rate > Tolerance)
                on = Math.Min(on, Math.Max(0, room) / rate);
            else if (rate < -Tolerance)
                back = Math.Max(back, Math.Max(0, room) / rate);
        }
    }

    // The change of one multiple that removes its excess, or else that frees the next coordinate from a face of the
    // box.
    private double Change(double[] weights, ReadOnlySpan<double> free, double excess)
    {
        double slope = 0,
            nearest = double.PositiveInfinity;
        for (int i = 0; i < weights.Length; i++)
        {
            double velocity = -Math.Sign(excess) * weights[i];
            double ahead = velocity > 0 ? High[i] - free[i] : free[i] - Low[i],
                outside = velocity > 0 ? Low[i] - free[i] : free[i] - High[i];
            if (velocity == 0 || ahead <= 0)
                continue;
            if (outside > Tolerance)
                nearest = Math.Min(nearest, outside / Math.Abs(velocity));
            else
                slope += velocity * velocity;
        }

        return Math.Sign(excess) * Math.Min(Math.Abs(excess) / slope, nearest);
    }

    private void Clip(ReadOnlySpan<double> from, Span<double> to)
    {
        for (int i = 0; i < from.Length; i++)
            to[i] =
                from[i] < Low[i] ? Low[i]
                : from[i] > High[i] ? High[i]
                : from[i];
    }
}
