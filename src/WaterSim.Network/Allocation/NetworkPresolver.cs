using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Solves as much of a flow problem as can be solved before the run, as arithmetic on terms, and leaves the rest to the
/// simplex. Each reduction is exact. A branching river with constant costs reduces to nothing, and so needs no solver
/// at all.
/// </summary>
internal sealed class NetworkPresolver
{
    /// <summary>A share of the water at hand that is put down to rounding.</summary>
    public const double Rounding = 1e-9;

    // Folding a leaf costs a few instructions for each of its routes, again at every fold downstream. Past this the
    // simplex is cheaper.
    private const int LargestLeaf = 48;

    private readonly ReducedNode ground = new(null);
    private readonly Dictionary<Variable, Term> flows = [];
    private readonly List<Requirement> requirements = [];
    private readonly Queue<ReducedNode> changed = [];

    /// <param name="reduce">
    /// False leaves everything to the simplex, which lets tests check each way against the other.
    /// </param>
    public NetworkPresolver(FlowProblem problem, bool reduce = true, bool reverseNames = false)
    {
        var sites = problem.Vertices.ToDictionary(vertex => vertex, vertex => new ReducedNode(vertex));
        foreach (var (arc, price) in problem.Arcs.Zip(Price.Of(problem.Arcs, reverseNames)))
            Add(
                new Route(
                    arc.From is null ? ground : sites[arc.From],
                    arc.To is null ? ground : sites[arc.To],
                    arc.Capacity,
                    price,
                    arc.Flow,
                    arc.Place
                )
            );

        HashSet<ReducedNode> gone = [];
        foreach (var site in sites.Values)
            changed.Enqueue(site);
        while (reduce && changed.TryDequeue(out var site))
        {
            if (!gone.Contains(site) && (SolveAlone(site) || PassOn(site) || DrawThrough(site) || FoldLeaf(site)))
                gone.Add(site);
        }

        Graph = new FlowGraph([.. sites.Values.Where(site => !gone.Contains(site))], Bundle);
        foreach (var edge in Graph.Edges)
            Share(edge.Curve, edge.Flow);
    }

    /// <summary>What is left for the simplex.</summary>
    public FlowGraph Graph { get; }

    /// <summary>Every arc's flow, in terms of the graph's.</summary>
    public IReadOnlyDictionary<Variable, Term> Flows => flows;

    /// <summary>What must hold for the reduced parts to have a solution.</summary>
    public IReadOnlyList<Requirement> Requirements => requirements;

    private static bool IsLink(Route route) => !route.From.IsGround && !route.To.IsGround;

    private static bool HaveKnownOrder(List<Route> routes) =>
        routes.Count == 1 || routes.TrueForAll(route => route.Price.Money.IsConstant);

    // A site with no links shares its supply among its own uses, cheapest first.
    private bool SolveAlone(ReducedNode site)
    {
        if (site.Routes.Exists(IsLink) || !HaveKnownOrder(site.Routes))
            return false;

        var curve = Bundle(site, [.. site.Routes]);
        RequireBalance(site, curve.Lowest, curve.Highest);
        Share(curve, site.Supply);
        return true;
    }

    // All that reaches a site with one unlimited way out takes it: an inflow, a confluence, an outlet.
    private bool PassOn(ReducedNode site)
    {
        if (
            site.MayLack || site.Routes.FindAll(route => route.From == site) is not [{ Capacity.IsInfinite: true } exit]
        )
            return false;

        Remove(exit);
        exit.To.Supply += site.Supply;
        flows[exit.Flow] = site.Supply + Term.Sum([.. site.Routes.ToArray().Select(entry => Join(entry, exit, entry))]);
        return true;
    }

    // All that leaves a dry site with one unlimited way in came by it: a weir, an unlimited source. So too with one way
    // in and one out.
    private bool DrawThrough(ReducedNode site)
    {
        if (
            !site.Supply.IsZero
            || site.Routes.FindAll(route => route.To == site) is not [var entry]
            || !(entry.Capacity.IsInfinite || site.Routes.Count == 2)
        )
            return false;

        Remove(entry);
        flows[entry.Flow] = Term.Sum([.. site.Routes.ToArray().Select(exit => Join(entry, exit, exit))]);
        return true;
    }

    // A site with one link becomes uses of its neighbour: each of its own uses, as far as the link can change it.
    private bool FoldLeaf(ReducedNode site)
    {
        if (site.Routes.Count > LargestLeaf || site.Routes.FindAll(IsLink) is not [var link])
            return false;
        var uses = site.Routes.FindAll(route => route != link);
        if (!HaveKnownOrder(uses))
            return false;

        Remove(link);
        var curve = Bundle(site, uses);
        bool feeds = link.To == site;
        var neighbour = feeds ? link.From : link.To;
        RequireBalance(site, curve.Lowest - (feeds ? link.Capacity : 0), curve.Highest + (feeds ? 0 : link.Capacity));

        Term carried = Term.Zero;
        if (feeds ? site.MayLack : !site.Supply.IsZero)
            carried = Term.Clamp(feeds ? curve.Lowest - site.Supply : site.Supply - curve.Highest, 0, link.Capacity);
        neighbour.Supply += feeds ? -carried : carried;
        neighbour.MayLack |= feeds && !carried.IsZero;

        var netWithLinkFull = feeds ? site.Supply + link.Capacity : site.Supply - link.Capacity;
        for (int i = 0; i < curve.Routes.Count; i++)
        {
            var use = curve.Routes[i];
            var idle = flows[use.Flow] = curve.Share(i, site.Supply);
            if (!curve.CanChange(i))
                continue;

            var full = curve.Share(i, netWithLinkFull);
            bool grows = curve.Leaves(use) == feeds;
            var room = grows ? full - idle : idle - full;
            var price = link.Price + (grows ? use.Price : -use.Price);
            var folded = feeds
                ? new Route(neighbour, ground, room, price, new(), null, link, use)
                : new Route(ground, neighbour, room, price, new(), null, use, link);
            Add(folded);
            carried += folded.Flow;

            // A use that ends up full must be exactly full, or rounding would show as a deficit.
            var moved = grows ? idle + folded.Flow : idle - folded.Flow;
            flows[use.Flow] =
                room.IsInfinite || (grows ? idle : full).IsZero ? moved : Term.IfLess(folded.Flow, room, moved, full);
        }

        flows[link.Flow] = carried;
        return true;
    }

    /// <summary>
    /// Replaces <paramref name="replaced"/>, one of two routes that meet, by a route along both, and gives its flow.
    /// </summary>
    private Variable Join(Route entry, Route exit, Route replaced)
    {
        Remove(replaced);
        Add(
            new Route(
                entry.From,
                exit.To,
                Term.Min(entry.Capacity, exit.Capacity),
                entry.Price + exit.Price,
                replaced.Flow,
                null,
                entry,
                exit
            )
        );
        return replaced.Flow;
    }

    private void Add(Route route)
    {
        if (route.Capacity.IsZero)
        {
            flows[route.Flow] = Term.Zero;
        }
        else if (route.From == route.To)
        {
            SolveLoop(route);
        }
        else
        {
            foreach (var site in (ReadOnlySpan<ReducedNode>)[route.From, route.To])
            {
                if (!site.IsGround)
                    site.Routes.Add(route);
            }
        }
    }

    private void Remove(Route route)
    {
        foreach (var site in (ReadOnlySpan<ReducedNode>)[route.From, route.To])
        {
            if (site.Routes.Remove(route))
                changed.Enqueue(site);
        }
    }

    // A route back to where it began is full if that pays, and empty otherwise.
    private void SolveLoop(Route loop)
    {
        const double Dust = 1e-12;
        var (rank, money, tie) = loop.Price;
        var pays =
            rank != 0 ? (rank < 0 ? 1 : 0)
            : tie < 0 ? Term.IfLess(Dust, money, 0, 1)
            : Term.IfLess(money, -Dust, 1, 0);
        flows[loop.Flow] = loop.Capacity.IsInfinite ? Term.Zero : pays * loop.Capacity;
        if (loop.Capacity.IsInfinite)
            requirements.Add(
                new Requirement(pays, 0, 0, breach => AllocationFaults.EndlessGain(loop.Places(), breach.When))
            );
    }

    private CostCurve Bundle(ReducedNode tail, List<Route> parallel)
    {
        var curve = new CostCurve(tail, parallel);
        if (curve.EndlessLoop is not { } loop)
            return curve;

        // The run will stop at once. Leave a route out so that the rest can still be compiled and checked.
        requirements.Add(
            new Requirement(1, 0, 0, breach =>
                AllocationFaults.EndlessGain(loop.SelectMany(route => route.Places()), breach.When)
            )
        );
        flows[loop[0].Flow] = Term.Zero;
        return Bundle(tail, parallel.FindAll(route => route != loop[0]));
    }

    private void Share(CostCurve curve, Term net)
    {
        for (int i = 0; i < curve.Routes.Count; i++)
            flows[curve.Routes[i].Flow] = curve.Share(i, net);
    }

    private void RequireBalance(ReducedNode site, Term lowest, Term highest)
    {
        var (place, supply) = (site.Place, site.Supply);
        if (!highest.IsInfinite && !supply.IsZero)
            Require(-Term.Unlimited, highest * (1 + Rounding), breach =>
                AllocationFaults.Surplus(place, breach.Value - breach.High, breach.When)
            );
        if (!lowest.IsInfinite && site.MayLack)
            Require((lowest * (1 + Rounding)) - Rounding, Term.Unlimited, breach =>
                AllocationFaults.Shortage(place, breach.Low - breach.Value, breach.When)
            );

        void Require(Term low, Term high, Func<RequirementViolation, Diagnostic> explain) =>
            requirements.Add(new Requirement(supply, low, high, explain) { IsKnockOn = true });
    }
}
