using WaterSim.Network.Accounts;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Basins;

/// <summary>
/// One time step of a basin, written out as a flow problem and as terms for all that follows from its flows.
/// </summary>
internal sealed class BasinStep
{
    private readonly List<Arc> arcs = [];
    private readonly List<(int Order, string Name, Term Value)> series = [];
    private readonly ILookup<BasinNode, Link> feeds;
    private int order;

    public BasinStep(Basin basin)
    {
        Basin = basin;
        Ledger = new BasinLedger(basin);
        Requirements = [.. basin.Requirements];
        feeds = basin.Links.ToLookup<Link, BasinNode>(link => link.To, ReferenceEqualityComparer.Instance);

        // Everything is built in the order of the names, so that not one bit depends on the order of the file.
        // Only the columns and outputs are listed as the user wrote them.
        var nodes = basin.Nodes.Index().OrderBy(node => node.Item.Name, StringComparer.Ordinal).ToList();
        foreach (var (position, link) in basin.Links.Index().OrderBy(link => link.Item.Name, StringComparer.Ordinal))
        {
            Begin(link, basin.Nodes.Count + position);
            link.AddTo(this);
        }

        foreach (var (position, node) in nodes)
        {
            Begin(node, position);
            node.AddTo(this);
        }

        Problem = new FlowProblem([.. nodes.Select(node => node.Item.Vertex)], arcs);
        Ledger.Close();
        Series =
        [
            ("cost", Ledger.Cost),
            .. series.OrderBy(column => column.Order).Select(column => (column.Name, column.Value)),
        ];
    }

    public Basin Basin { get; }

    public Clock Clock => Basin.Clock;

    public BasinLedger Ledger { get; }

    public FlowProblem Problem { get; }

    public List<Requirement> Requirements { get; }

    /// <summary>The columns of series.csv.</summary>
    public IReadOnlyList<(string Name, Term Value)> Series { get; }

    /// <summary>The limits that a planner could raise.</summary>
    public List<Limit> Limits { get; } = [];

    /// <summary>Each inflow as written, before negative values are taken as 0.</summary>
    public List<(ElementName Place, Term Flow)> RawInflows { get; } = [];

    /// <summary>Water that reaches each outlet by a link with a loss or a delay, outside the flow problem.</summary>
    public Dictionary<string, Term> Outfalls { get; } = [];

    /// <summary>What must hold once the flows are known.</summary>
    public List<Requirement> AfterAllocation { get; } = [];

    public Arc Add(Arc arc)
    {
        if (!arc.Capacity.IsZero)
            arcs.Add(arc);
        return arc;
    }

    /// <summary>The flow of an arc that was offered to <see cref="Add"/>.</summary>
    public static Term FlowOf(Arc arc) => arc.Capacity.IsZero ? Term.Zero : arc.Flow;

    public static Term FlowOf(IEnumerable<Arc> arcs) => Term.Sum(arcs.Select(FlowOf));

    /// <summary>The one link into a node, if there is just one.</summary>
    public Link? OnlyFeed(BasinNode node) => feeds[node].Count() == 1 ? feeds[node].First() : null;

    public void Show(Element element, string quantity, Term value) =>
        series.Add((order, $"{element.Name}.{quantity}", value));

    /// <summary>Holds water back for some steps, and gives what comes out in this one.</summary>
    /// <param name="initial">What comes out in each step before the first water has passed through.</param>
    public Term Delay(Term entering, int steps, Term initial)
    {
        for (int i = 0; i < steps; i++)
        {
            var stage = new State { Initial = initial, AfterStep = entering };
            Ledger.Hold(stage);
            entering = stage;
        }

        return entering;
    }

    private void Begin(Element element, int position)
    {
        Ledger.Order = order = position;
        Ledger.Add(element.Project);
    }
}

/// <summary>A capacity, and the arc that would carry one more unit of it.</summary>
/// <param name="Key">The study's key that sets it.</param>
/// <param name="Reached">1 in a step where the flow is at the limit.</param>
/// <param name="Cost">What that unit would cost on the arc itself.</param>
internal sealed record Limit(ElementName Place, string Key, Vertex? From, Vertex? To, Term Reached, Term Cost)
{
    public static Term IsAt(Term flow, Term limit) => Term.IfLess(flow, limit * (1 - NetworkPresolver.Rounding), 0, 1);
}
