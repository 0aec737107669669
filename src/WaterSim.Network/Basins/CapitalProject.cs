using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>What it costs to build and run a node or link, and when it is there.</summary>
internal sealed record CapitalProject
{
    public Term CapitalCost { get; init; } = Term.Zero;

    /// <summary>For each year in service.</summary>
    public Term RunningCost { get; init; } = Term.Zero;

    /// <summary>The first year in service; null if it is there from the start.</summary>
    public Term? FromYear { get; init; }

    /// <summary>1 in service, 0 before.</summary>
    public Term InService { get; init; } = 1;

    public Term RunningCostInService => RunningCost * InService;
}
