using WaterSim.Network.Allocation;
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

/// <param name="Horizon">The years over which costs and benefits count.</param>
/// <param name="YearByYear">Discounts each simulated year's own amounts, in place of the mean of all years.</param>
internal sealed record Economics(Term DiscountRate, long Horizon, bool YearByYear);

/// <summary>A node or a link.</summary>
internal abstract record Element(ElementName Place)
{
    public string Name => Place.Name;

    public CapitalProject Project { get; init; } = new();
}

internal abstract record BasinNode(ElementName Place) : Element(Place)
{
    /// <summary>The node's <c>type</c> in a study.</summary>
    public abstract string Type { get; }

    public Vertex Vertex { get; } = new(Place);

    /// <summary>Adds the node's arcs, accounts and rules to the step. The links have been added already.</summary>
    public abstract void AddTo(BasinStep step);
}
