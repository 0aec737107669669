using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Parallel routes as the simplex sees them: one edge with a convex cost of its net flow from tail to head.
/// </summary>
internal sealed record Edge(int Tail, int Head, CostCurve Curve)
{
    public Variable Flow { get; } = new();

    public IReadOnlyList<Term> Breakpoints { get; } =
    [.. Enumerable.Range(0, Curve.Segments.Count + 1).Select(Curve.Breakpoint)];

    /// <summary>The price of each segment between two breakpoints, in rising order.</summary>
    public IReadOnlyList<Price> Slopes { get; } = [.. Curve.Segments.Select(Curve.Slope)];
}

/// <summary>
/// The part of a flow problem that needs the simplex. The ground is the last node, and edge i joins node i to it.
/// </summary>
internal sealed class FlowGraph
{
    public FlowGraph(IReadOnlyList<ReducedNode> sites, Func<ReducedNode, List<Route>, CostCurve> bundle)
    {
        Sites = sites;
        var numbers = sites.Index().ToDictionary(site => site.Item, site => site.Index);
        List<Edge> toGround = [],
            others = [];
        foreach (var (tail, site) in sites.Index())
        {
            var byHead = site.Routes.ToLookup(route =>
                numbers.GetValueOrDefault(route.From == site ? route.To : route.From, Ground)
            );
            toGround.Add(
                new Edge(tail, Ground, bundle(site, [.. byHead[Ground].Where(route => route.Price.Money.IsConstant)]))
            );
            foreach (var parallel in byHead.Where(parallel => parallel.Key > tail))
            {
                if (
                    parallel.Key != Ground
                    && parallel.Where(route => route.Price.Money.IsConstant).ToList() is [_, ..] constant
                )
                    others.Add(new Edge(tail, parallel.Key, bundle(site, constant)));

                // A cost that varies has no fixed place in a curve.
                others.AddRange(
                    parallel
                        .Where(route => !route.Price.Money.IsConstant)
                        .Select(route => new Edge(tail, parallel.Key, bundle(site, [route])))
                );
            }
        }

        Edges = [.. toGround, .. others];
    }

    public IReadOnlyList<ReducedNode> Sites { get; }

    public IReadOnlyList<Edge> Edges { get; }

    public int Ground => Sites.Count;

    /// <summary>All the edges' breakpoints, after point 0, which is the number zero.</summary>
    public IEnumerable<Term> Points => Edges.SelectMany(edge => edge.Breakpoints).Prepend(Term.Zero);

    /// <summary>The terms that the simplex reads.</summary>
    public IEnumerable<Term> Inputs =>
        Sites
            .Select(site => site.Supply)
            .Concat(Points)
            .Concat(Edges.SelectMany(edge => edge.Slopes.Select(slope => slope.Money)));

    /// <summary>
    /// The most that one part of the prices can add up to round a cycle, which meets the ground at most once.
    /// </summary>
    public double CycleBound(Func<Price, double> part)
    {
        double links = 0,
            toGround = 0;
        foreach (var edge in Edges)
        {
            double largest = edge.Slopes.Select(slope => Math.Abs(part(slope))).DefaultIfEmpty().Max();
            if (edge.Head == Ground)
                toGround = Math.Max(toGround, largest);
            else
                links += largest;
        }

        return links + (2 * toGround);
    }
}
