using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Solves as much of a flow problem as can be solved before the run, as arithmetic on terms, and leaves the rest to the
/// simplex. Each reduction removes one node, and is exact. A branching river with constant costs reduces to nothing,
/// and so needs no solver at all.
/// </summary>
internal sealed class NetworkPresolver
{
    // Folding a leaf costs a few instructions for each of its routes, again at every fold downstream. Past this the
    // simplex is cheaper.
    private const int MaxLeafRoutes = 48;

    private readonly ReducedNode ground = new(vertex: null);
    private readonly Dictionary<Variable, Term> flows = [];
    private readonly List<Requirement> requirements = [];

    // Nodes that may have become reducible.
    private readonly Queue<ReducedNode> candidates = [];

    /// <param name="reduce">
    /// False leaves everything to the simplex, which lets tests check each way against the other.
    /// </param>
    /// <param name="reverseNames">Breaks ties the other way, to find out whether there are any.</param>
    public NetworkPresolver(FlowProblem problem, bool reduce = true, bool reverseNames = false)
    {
        var nodes = problem.Vertices.ToDictionary(vertex => vertex, vertex => new ReducedNode(vertex));
        var prices = ArcPricing.PricesOf(problem.Arcs, reverseNames);
        foreach (var (arc, price) in problem.Arcs.Zip(prices))
            Add(new Route(NodeOf(arc.From), NodeOf(arc.To), arc.Capacity, price, arc.Flow) { Place = arc.Place });

        var removed = reduce ? Reduce(nodes.Values) : [];
        Graph = new FlowGraph([.. nodes.Values.Where(node => !removed.Contains(node))], CurveOf);
        foreach (var edge in Graph.Edges)
            ShareAmongRoutes(edge.Curve, edge.Flow);

        ReducedNode NodeOf(Vertex? vertex) => vertex is null ? ground : nodes[vertex];
    }

    /// <summary>What is left for the simplex.</summary>
    public FlowGraph Graph { get; }

    /// <summary>Every arc's flow, in terms of the graph's.</summary>
    public IReadOnlyDictionary<Variable, Term> Flows => flows;

    /// <summary>What must hold for the reduced parts to have a solution.</summary>
    public IReadOnlyList<Requirement> Requirements => requirements;

    private static bool HaveKnownOrder(List<Route> routes) =>
        routes.Count == 1 || routes.TrueForAll(route => route.HasConstantCost);

    /// <summary>Removes nodes until no reduction applies, and gives those removed.</summary>
    private HashSet<ReducedNode> Reduce(IEnumerable<ReducedNode> nodes)
    {
        foreach (var node in nodes)
            candidates.Enqueue(node);

        HashSet<ReducedNode> removed = [];
        while (candidates.TryDequeue(out var node))
        {
            if (removed.Contains(node))
                continue;
            if (TrySolveAlone(node) || TryMergeIntoExit(node) || TryMergeIntoEntry(node) || TryFoldLeaf(node))
                removed.Add(node);
        }

        return removed;
    }

    // A node with no links shares its supply among its own uses, cheapest first.
    private bool TrySolveAlone(ReducedNode node)
    {
        if (node.Routes.Exists(route => route.IsLink) || !HaveKnownOrder(node.Routes))
            return false;

        var curve = CurveOf(node, [.. node.Routes]);
        RequireBalance(node, curve.Lowest, curve.Highest);
        ShareAmongRoutes(curve, node.Supply);
        return true;
    }

    // All that reaches a node with one unlimited way out takes it: an inflow, a confluence, an outlet.
    private bool TryMergeIntoExit(ReducedNode node)
    {
        var exits = node.Routes.FindAll(route => route.From == node);
        if (node.SupplyMayBeNegative || exits.Count != 1 || !exits[0].Capacity.IsInfinite)
            return false;

        var exit = exits[0];
        Remove(exit);
        exit.To.Supply += node.Supply;

        Route[] entries = [.. node.Routes];
        foreach (var entry in entries)
            ReplaceByJoined(entry, entry, exit);
        flows[exit.Flow] = node.Supply + Term.Sum(entries.Select(entry => entry.Flow));
        return true;
    }

    // All that leaves a dry node with one unlimited way in came by it: a weir, an unlimited source. So too with one way
    // in and one out.
    private bool TryMergeIntoEntry(ReducedNode node)
    {
        var entries = node.Routes.FindAll(route => route.To == node);
        if (!node.Supply.IsZero || entries.Count != 1)
            return false;

        var entry = entries[0];
        bool hasOneExit = node.Routes.Count == 2;
        if (!entry.Capacity.IsInfinite && !hasOneExit)
            return false;

        Remove(entry);
        Route[] exits = [.. node.Routes];
        foreach (var exit in exits)
            ReplaceByJoined(exit, entry, exit);
        flows[entry.Flow] = Term.Sum(exits.Select(exit => exit.Flow));
        return true;
    }

    // A node with one link becomes uses of its neighbour: each of its own uses, as far as the link can change it.
    private bool TryFoldLeaf(ReducedNode leaf)
    {
        if (leaf.Routes.Count > MaxLeafRoutes || leaf.Routes.Count(route => route.IsLink) != 1)
            return false;

        var link = leaf.Routes.First(route => route.IsLink);
        var uses = leaf.Routes.FindAll(route => route != link);
        if (!HaveKnownOrder(uses))
            return false;

        Remove(link);
        var curve = CurveOf(leaf, uses);
        bool feedsLeaf = link.To == leaf;
        var linkFlow = feedsLeaf ? ForceShortfallIn(leaf, link, curve) : ForceSurplusOut(leaf, link, curve);

        var netWithLinkFull = feedsLeaf ? leaf.Supply + link.Capacity : leaf.Supply - link.Capacity;
        foreach (var (i, use) in curve.Routes.Index())
        {
            var withLinkEmpty = curve.FlowOf(i, leaf.Supply);
            if (!curve.IsSegment(i))
            {
                flows[use.Flow] = withLinkEmpty;
                continue;
            }

            linkFlow += FoldUse(use, link, feedsLeaf, withLinkEmpty, withLinkFull: curve.FlowOf(i, netWithLinkFull));
        }

        flows[link.Flow] = linkFlow;
        return true;
    }

    /// <summary>What a link must bring to a leaf at any cost. The neighbour's supply gives it.</summary>
    private Term ForceShortfallIn(ReducedNode leaf, Route link, CostCurve uses)
    {
        RequireBalance(leaf, uses.Lowest - link.Capacity, uses.Highest);
        if (!leaf.SupplyMayBeNegative)
            return Term.Zero;

        var shortfall = Term.Clamp(uses.Lowest - leaf.Supply, 0, link.Capacity);
        link.From.Supply += -shortfall;
        link.From.SupplyMayBeNegative |= !shortfall.IsZero;
        return shortfall;
    }

    /// <summary>What a link must take from a leaf at any cost. The neighbour's supply gains it.</summary>
    private Term ForceSurplusOut(ReducedNode leaf, Route link, CostCurve uses)
    {
        RequireBalance(leaf, uses.Lowest, uses.Highest + link.Capacity);
        if (leaf.Supply.IsZero)
            return Term.Zero;

        var surplus = Term.Clamp(leaf.Supply - uses.Highest, 0, link.Capacity);
        link.To.Supply += surplus;
        return surplus;
    }

    /// <summary>
    /// Gives a leaf's neighbour a route for the change that their link can make in one of the leaf's uses, and gives
    /// that route's flow.
    /// </summary>
    private Variable FoldUse(Route use, Route link, bool feedsLeaf, Term withLinkEmpty, Term withLinkFull)
    {
        bool growsWithLink = use.To.IsGround == feedsLeaf;
        var least = growsWithLink ? withLinkEmpty : withLinkFull;
        var most = growsWithLink ? withLinkFull : withLinkEmpty;
        var room = most - least;
        var price = link.Price + (growsWithLink ? use.Price : -use.Price);

        var change = new Variable();
        if (feedsLeaf)
            Add(new Route(link.From, ground, room, price, change) { Parts = [link, use] });
        else
            Add(new Route(ground, link.To, room, price, change) { Parts = [use, link] });

        // A use that ends up full must be exactly full, or rounding would show as a deficit.
        var flow = growsWithLink ? withLinkEmpty + change : withLinkEmpty - change;
        bool isExact = room.IsInfinite || least.IsZero;
        flows[use.Flow] = isExact ? flow : Term.IfLess(change, room, flow, withLinkFull);
        return change;
    }

    /// <summary>Replaces one of two routes that meet by a route along both, with the same flow.</summary>
    private void ReplaceByJoined(Route replaced, Route entry, Route exit)
    {
        Remove(replaced);
        var capacity = Term.Min(entry.Capacity, exit.Capacity);
        Add(
            new Route(entry.From, exit.To, capacity, entry.Price + exit.Price, replaced.Flow) { Parts = [entry, exit] }
        );
    }

    private void Add(Route route)
    {
        if (route.Capacity.IsZero)
        {
            flows[route.Flow] = Term.Zero;
            return;
        }

        if (route.From == route.To)
        {
            SolveLoop(route);
            return;
        }

        if (!route.From.IsGround)
            route.From.Routes.Add(route);
        if (!route.To.IsGround)
            route.To.Routes.Add(route);
    }

    private void Remove(Route route)
    {
        if (route.From.Routes.Remove(route))
            candidates.Enqueue(route.From);
        if (route.To.Routes.Remove(route))
            candidates.Enqueue(route.To);
    }

    // A route back to where it began is full if that pays, and empty otherwise.
    private void SolveLoop(Route loop)
    {
        var pays = loop.Price.IsNegative();
        if (!loop.Capacity.IsInfinite)
        {
            flows[loop.Flow] = pays * loop.Capacity;
            return;
        }

        flows[loop.Flow] = Term.Zero;
        Forbid(pays, cycle: [loop]);
    }

    private CostCurve CurveOf(ReducedNode tail, List<Route> parallel)
    {
        var curve = new CostCurve(tail, parallel);
        if (curve.NegativeCycle is not { } cycle)
            return curve;

        // The run will stop at once. Leave a route out so that the rest can still be compiled and checked.
        Forbid(pays: 1, cycle);
        flows[cycle[0].Flow] = Term.Zero;
        return CurveOf(tail, parallel.FindAll(route => route != cycle[0]));
    }

    private void ShareAmongRoutes(CostCurve curve, Term net)
    {
        for (int i = 0; i < curve.Routes.Count; i++)
            flows[curve.Routes[i].Flow] = curve.FlowOf(i, net);
    }

    /// <param name="pays">1 in a step where an unlimited cycle has a negative cost, and 0 otherwise.</param>
    private void Forbid(Term pays, Route[] cycle)
    {
        var places = cycle.SelectMany(route => route.Places());
        requirements.Add(
            new Requirement(pays, 0, 0, violation => AllocationFaults.NegativeCycle(places, violation.When))
        );
    }

    /// <summary>Requires a node's supply to be within what its routes can carry away, but for rounding.</summary>
    private void RequireBalance(ReducedNode node, Term lowest, Term highest)
    {
        const double Rounding = FlowProblem.Rounding;
        var supply = node.Supply;
        if (!highest.IsInfinite && !supply.IsZero)
        {
            var ceiling = highest * (1 + Rounding);
            requirements.Add(new Requirement(supply, -Term.Unlimited, ceiling, Surplus) { IsKnockOn = true });
        }

        if (!lowest.IsInfinite && node.SupplyMayBeNegative)
        {
            var floor = (lowest * (1 + Rounding)) - Rounding;
            requirements.Add(new Requirement(supply, floor, Term.Unlimited, Shortage) { IsKnockOn = true });
        }

        Diagnostic Surplus(RequirementViolation violation) =>
            AllocationFaults.Surplus(node.Place, violation.Value - violation.High, violation.When);

        Diagnostic Shortage(RequirementViolation violation) =>
            AllocationFaults.Shortage(node.Place, violation.Low - violation.Value, violation.When);
    }
}
