using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>A vertex as the presolver changes it; or, with no vertex, the ground.</summary>
internal sealed class ReducedNode(Vertex? vertex)
{
    public bool IsGround => vertex is null;

    public ElementName Place => vertex?.Place ?? throw new InvalidOperationException("The ground has no name.");

    public Term Supply { get; set; } = vertex?.Supply ?? Term.Zero;

    public bool SupplyMayBeNegative { get; set; } = vertex?.SupplyMayBeNegative ?? false;

    /// <summary>The routes that start or end here. The ground keeps no list.</summary>
    public List<Route> Routes { get; } = [];
}
