using WaterSim.Network.Allocation;
using WaterSim.Network.Programs;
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
internal abstract record Element(Place Place)
{
    public string Name => Place.Name;

    public Works Works { get; init; } = new();
}

internal abstract record BasinNode(Place Place) : Element(Place)
{
    /// <summary>The node's <c>type</c> in a study.</summary>
    public abstract string Type { get; }

    public Vertex Vertex { get; } = new(Place);

    /// <summary>Adds the node's arcs, accounts and rules to the step. The links have been added already.</summary>
    public abstract void AddTo(BasinStep step);
}

/// <summary>What it costs to build and run a node or link, and when it is there.</summary>
internal sealed record Works
{
    // Stands in for "unlimited" where a rule may also shut the way.
    private const double Vast = 1e18;

    public Term CapitalCost { get; init; } = Term.Zero;

    /// <summary>For each year in service.</summary>
    public Term RunningCost { get; init; } = Term.Zero;

    /// <summary>The first year in service; null if it is there from the start.</summary>
    public Term? FromYear { get; init; }

    /// <summary>1 in service, 0 before.</summary>
    public Term InService { get; init; } = 1;

    /// <summary>A capacity, which may be unlimited, times a switch that is 0 or 1.</summary>
    public static Term Switch(Term capacity, Term on) => on.Value == 1 ? capacity : on * (capacity.IsInfinite ? Vast : capacity);

    /// <summary>Catches water that goes round a switched, unlimited loop without end.</summary>
    public static Requirement Finite(Term flow, Place place) => new(flow, 0, Vast / 2, breach => AllocationFaults.EndlessGain([place], breach.When));
}
