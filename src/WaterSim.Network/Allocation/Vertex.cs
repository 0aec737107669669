using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>A point of a <see cref="FlowProblem"/> where water balances.</summary>
internal sealed class Vertex(ElementName place)
{
    public ElementName Place => place;

    /// <summary>Water that must leave in this step; negative if it must arrive.</summary>
    public Term Supply { get; set; } = Term.Zero;

    public bool SupplyMayBeNegative { get; set; }
}
