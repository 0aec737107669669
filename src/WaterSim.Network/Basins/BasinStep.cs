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
    private readonly List<(int Position, string Name, Term Value)> columns = [];
    private readonly ILookup<BasinNode, Link> linksInto;

    public BasinStep(Basin basin)
    {
        Basin = basin;
        Outputs = new OutputCatalogue(basin);
        Requirements = [.. basin.Requirements];
        linksInto = basin.Links.ToLookup<Link, BasinNode>(link => link.To, ReferenceEqualityComparer.Instance);

        // Everything is built in the order of the names, so that not one bit depends on the order of the file.
        // Only the columns and outputs are listed as the user wrote them, with the nodes first.
        var links = basin.Links.Index().OrderBy(link => link.Item.Name, StringComparer.Ordinal);
        var nodes = basin.Nodes.Index().OrderBy(node => node.Item.Name, StringComparer.Ordinal).ToList();
        foreach (var (position, link) in links)
            AddElement(link, basin.Nodes.Count + position);
        foreach (var (position, node) in nodes)
            AddElement(node, position);

        Problem = new FlowProblem([.. nodes.Select(node => node.Item.Vertex)], arcs);
        new BasinTotals(basin, Ledger, Outputs).AddOutputs();
        var elementColumns = columns.OrderBy(column => column.Position).Select(column => (column.Name, column.Value));
        Series = [("cost", Ledger.Cost), .. elementColumns];
    }

    public Basin Basin { get; }

    public Clock Clock => Basin.Clock;

    public BasinLedger Ledger { get; } = new();

    public OutputCatalogue Outputs { get; }

    public FlowProblem Problem { get; }

    /// <summary>What must hold before the flows are found.</summary>
    public List<Requirement> Requirements { get; }

    /// <summary>What must hold once they are known.</summary>
    public List<Requirement> RequiredAfterAllocation { get; } = [];

    /// <summary>The columns of series.csv.</summary>
    public IReadOnlyList<(string Name, Term Value)> Series { get; }

    public List<RaisableLimit> Limits { get; } = [];

    /// <summary>What enters each link, by name.</summary>
    public Dictionary<string, Term> LinkFlows { get; } = [];

    /// <summary>Each inflow as written, before negative values are taken as 0.</summary>
    public List<(ElementName Place, Term Flow)> RawInflows { get; } = [];

    /// <summary>Water that reaches each outlet by a link with a loss or a delay, outside the flow problem.</summary>
    public Dictionary<string, Term> Outfalls { get; } = [];

    /// <summary>Adds an arc to the flow problem, unless it can carry nothing, and gives its flow.</summary>
    public Term AddArc(Arc arc)
    {
        if (arc.Capacity.IsZero)
            return Term.Zero;
        arcs.Add(arc);
        return arc.Flow;
    }

    /// <summary>Adds an arc for each band of a volume, and gives their total flow.</summary>
    public Term AddArcs(Element element, WaterUse use, Vertex from, Vertex? to, IEnumerable<VolumeBand> bands)
    {
        var total = Term.Zero;
        foreach (var band in bands)
            total += AddArc(new Arc(element.Place, use, from, to, band.Size, band.Cost) { Priority = band.Priority });
        return total;
    }

    /// <summary>Adds a column to series.csv.</summary>
    public void AddColumn(Element element, string quantity, Term value) =>
        columns.Add((Outputs.Position, $"{element.Name}.{quantity}", value));

    /// <summary>The one link into a node, if there is just one.</summary>
    public Link? OnlyLinkInto(BasinNode node) => linksInto[node].Count() == 1 ? linksInto[node].First() : null;

    /// <summary>Holds water back for some steps, and gives what comes out in this one.</summary>
    /// <param name="initial">What comes out in each step before the first water has passed through.</param>
    public Term Delay(Term entering, int steps, Term initial)
    {
        var leaving = entering;
        for (int i = 0; i < steps; i++)
        {
            var inTransit = new State { Initial = initial, AfterStep = leaving };
            Ledger.Stores.Add(inTransit);
            leaving = inTransit;
        }

        return leaving;
    }

    private void AddElement(Element element, int position)
    {
        Outputs.Position = position;
        Ledger.Projects.Add(element.Project);
        element.AddTo(this);
    }
}
