namespace WaterSim.Network.Allocation;

/// <summary>One step's minimum-cost flow, with terms for its supplies, capacities and costs.</summary>
internal sealed record FlowProblem(IReadOnlyList<Vertex> Vertices, IReadOnlyList<Arc> Arcs)
{
    public const int MaxSlices = 100;

    /// <summary>A share of the water at hand that is put down to rounding.</summary>
    public const double Rounding = 1e-9;
}
