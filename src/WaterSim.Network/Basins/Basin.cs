using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Basins;

/// <summary>A water system as a study describes it, with terms for its numbers.</summary>
internal sealed record Basin(IReadOnlyList<BasinNode> Nodes, IReadOnlyList<Link> Links, Clock Clock)
{
    /// <summary>The unit of volume, for people.</summary>
    public string? Unit { get; init; }

    /// <summary>The unit of money, for people.</summary>
    public string? Currency { get; init; }

    public Term AnnualCost { get; init; } = Term.Zero;

    public Economics? Economics { get; init; }

    /// <summary>How many of the worst years a CVaR averages, as a share of all.</summary>
    public double TailShare { get; init; } = 0.05;

    /// <summary>The ranges that the study's numbers must keep to.</summary>
    public IReadOnlyList<Requirement> Requirements { get; init; } = [];
}
