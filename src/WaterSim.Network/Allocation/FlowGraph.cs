using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// The part of a flow problem that needs the simplex. The ground is the last node, and edge i joins node i to it.
/// </summary>
internal sealed class FlowGraph
{
    /// <summary>The breakpoint that an edge is said to rest at while it is in the tree. Its flow is 0.</summary>
    public const int InTree = 0;

    /// <summary>The first breakpoint of the first edge.</summary>
    public const int FirstPoint = 1;

    /// <param name="curveOf">Joins parallel routes, given their tail.</param>
    public FlowGraph(IReadOnlyList<ReducedNode> nodes, Func<ReducedNode, List<Route>, CostCurve> curveOf)
    {
        Nodes = nodes;
        var numbers = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        List<Edge> toGround = [];
        List<Edge> others = [];
        foreach (var (tail, node) in nodes.Index())
        {
            var byHead = node.Routes.ToLookup(route => numbers.GetValueOrDefault(route.OtherEnd(node), Ground));
            toGround.Add(new Edge(tail, Ground, curveOf(node, WithConstantCost(byHead[Ground]))));

            // Routes to an earlier node have their edges already.
            foreach (var parallel in byHead.Where(parallel => parallel.Key > tail))
            {
                int head = parallel.Key;
                var constant = WithConstantCost(parallel);
                if (head != Ground && constant.Count > 0)
                    others.Add(new Edge(tail, head, curveOf(node, constant)));

                // A cost that varies has no fixed place in a curve.
                foreach (var route in parallel.Where(route => !route.HasConstantCost))
                    others.Add(new Edge(tail, head, curveOf(node, [route])));
            }
        }

        Edges = [.. toGround, .. others];
    }

    /// <summary>All but the ground.</summary>
    public IReadOnlyList<ReducedNode> Nodes { get; }

    public IReadOnlyList<Edge> Edges { get; }

    /// <summary>The ground's number, which is also how many other nodes there are.</summary>
    public int Ground => Nodes.Count;

    public bool IsEmpty => Nodes.Count == 0;

    /// <summary>The flow at every breakpoint: <see cref="InTree"/>, and then each edge's.</summary>
    public IEnumerable<Term> Points => Edges.SelectMany(edge => edge.Breakpoints).Prepend(Term.Zero);

    /// <summary>The money in every segment's price.</summary>
    public IEnumerable<Term> Costs => Edges.SelectMany(edge => edge.Slopes.Select(slope => slope.Money));

    /// <summary>The terms that the simplex reads.</summary>
    public IEnumerable<Term> Inputs => Nodes.Select(node => node.Supply).Concat(Points).Concat(Costs);

    /// <summary>
    /// The most that one part of the prices can add up to round a cycle, which meets the ground at most once.
    /// </summary>
    public double CycleBound(Func<Price, double> part)
    {
        double sumBetweenNodes = 0;
        double largestToGround = 0;
        foreach (var edge in Edges)
        {
            double largest = edge.Slopes.Select(slope => Math.Abs(part(slope))).DefaultIfEmpty().Max();
            if (edge.Head == Ground)
                largestToGround = Math.Max(largestToGround, largest);
            else
                sumBetweenNodes += largest;
        }

        return sumBetweenNodes + (2 * largestToGround);
    }

    private static List<Route> WithConstantCost(IEnumerable<Route> routes) =>
        [.. routes.Where(route => route.HasConstantCost)];
}
