using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A capacity that a planner could raise, and the arc that would carry one more unit of it.</summary>
/// <param name="Key">The study's key that sets it.</param>
/// <param name="IsReached">1 in a step where the flow is at the limit.</param>
/// <param name="Cost">What that unit would cost on the arc itself.</param>
internal sealed record RaisableLimit(ElementName Place, string Key, Vertex? From, Vertex? To, Term IsReached, Term Cost)
{
    /// <summary>1 if a flow is at a limit but for rounding, and 0 otherwise.</summary>
    public static Term IsAt(Term flow, Term limit) => Term.IfLess(flow, limit * (1 - FlowProblem.Rounding), 0, 1);
}
