using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Parallel routes as the simplex sees them: one edge with a convex cost of its net flow from tail to head.
/// </summary>
internal sealed record Edge(int Tail, int Head, CostCurve Curve)
{
    /// <summary>The net flow, which the solver writes.</summary>
    public Variable Flow { get; } = new();

    public IReadOnlyList<Term> Breakpoints { get; } =
    [.. Enumerable.Range(0, Curve.Segments.Count + 1).Select(Curve.Breakpoint)];

    /// <summary>The price of each segment between two breakpoints, in rising order.</summary>
    public IReadOnlyList<Price> Slopes { get; } = [.. Curve.Segments.Select(Curve.Slope)];

    public bool HasVaryingCost => Slopes.Any(slope => !slope.Money.IsConstant);
}
