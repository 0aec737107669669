using WaterSim.Network.Allocation;
using static WaterSim.Network.Allocation.HalfEdge;

namespace WaterSim.Network.Accounts;

/// <summary>
/// The ways in which a solved step's flows could still change, and the cheapest paths along them. Each arc has two
/// halves, numbered as a <see cref="HalfEdge"/> is: forward adds to its flow, and backward takes from it.
/// </summary>
internal sealed class ResidualNetwork
{
    // A flow, or a share of a cost, that is put down to rounding.
    private const double Negligible = 1e-12;

    // A vertex is improved only so often, in case rounding has left a cycle of slightly negative cost.
    private const int MaxImprovements = 64;

    private readonly Dictionary<Vertex, int> numbers;
    private readonly int ground;
    private readonly int[] startOfHalf;
    private readonly int[][] halvesInto;
    private readonly long[] ranks;

    // Null for a half that can take no more.
    private readonly PathCost?[] halfCosts;

    private readonly Paths toGround;
    private readonly Paths fromGround;
    private readonly Paths toVertex;
    private readonly Queue<int> pending = [];
    private double moneyTolerance;

    public ResidualNetwork(FlowProblem problem)
    {
        numbers = problem.Vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        ground = numbers.Count;
        startOfHalf = [.. problem.Arcs.SelectMany(arc => new[] { NumberOf(arc.From), NumberOf(arc.To) })];
        var byEnd = Enumerable.Range(0, startOfHalf.Length).ToLookup(half => startOfHalf[Reverse(half)]);
        halvesInto = [.. Enumerable.Range(0, ground + 1).Select(node => byEnd[node].ToArray())];
        ranks = [.. ArcPricing.PricesOf(problem.Arcs).Select(price => price.Rank)];
        halfCosts = new PathCost?[startOfHalf.Length];
        toGround = new Paths(ground + 1);
        fromGround = new Paths(ground + 1);
        toVertex = new Paths(ground + 1);
    }

    /// <summary>How many halves have been looked at so far.</summary>
    public long Effort { get; private set; }

    public void SetArc(int arc, double flow, double capacity, double cost)
    {
        bool canRise = flow < capacity * (1 - FlowProblem.Rounding);
        bool canFall = flow > Negligible;
        halfCosts[Forward(arc)] = canRise ? new PathCost(ranks[arc], cost) : null;
        halfCosts[Backward(arc)] = canFall ? new PathCost(-ranks[arc], -cost) : null;
        moneyTolerance = Math.Max(moneyTolerance, Negligible * Math.Abs(cost));
    }

    /// <summary>To be called when every arc has been set.</summary>
    public void FindPathsToAndFromGround()
    {
        FindPaths(toGround, ground, isAway: false);
        FindPaths(fromGround, ground, isAway: true);
    }

    /// <summary>The cost of the best use of one more unit at a vertex; null if it could go nowhere.</summary>
    public PathCost? CostToGround(int vertex) => toGround.Costs[vertex];

    /// <summary>
    /// The money saved by one more unit from one vertex to another at a cost; null if that unit would not be used.
    /// </summary>
    public double? SavingFrom(Vertex? from, Vertex? to, double cost)
    {
        // The unit completes a cycle, which comes back through the ground or without it.
        int tail = NumberOf(from);
        int head = NumberOf(to);
        var wayBack = toGround.Costs[head] + fromGround.Costs[tail];
        if (tail != ground && head != ground)
        {
            FindPaths(toVertex, tail, isAway: false);
            if (toVertex.Costs[head] is { } direct && IsCheaper(direct, wayBack))
                wayBack = direct;
        }

        if (wayBack is null)
            return null;
        var cycle = wayBack.Value + new PathCost(0, cost);
        return IsCheaper(cycle, PathCost.Zero) ? -cycle.Money : null;
    }

    private int NumberOf(Vertex? vertex) => vertex is null ? ground : numbers[vertex];

    private bool IsCheaper(PathCost path, PathCost? known)
    {
        if (known is not { } other)
            return true;
        if (path.Rank != other.Rank)
            return path.Rank < other.Rank;
        return path.Money < other.Money - moneyTolerance;
    }

    // Bellman and Ford's method towards a target, or away from it, never through the ground.
    private void FindPaths(Paths paths, int target, bool isAway)
    {
        Array.Clear(paths.Costs);
        Array.Clear(paths.Improvements);
        paths.Costs[target] = PathCost.Zero;
        pending.Enqueue(target);
        while (pending.TryDequeue(out int node))
        {
            paths.IsPending[node] = false;
            Effort += halvesInto[node].Length;
            foreach (int half in halvesInto[node])
            {
                int other = startOfHalf[half];
                if (other == ground || other == target)
                    continue;

                var throughNode = paths.Costs[node] + halfCosts[isAway ? Reverse(half) : half];
                if (throughNode is { } cost && IsCheaper(cost, paths.Costs[other]))
                    Improve(paths, other, cost);
            }
        }
    }

    private void Improve(Paths paths, int node, PathCost cost)
    {
        paths.Costs[node] = cost;
        if (paths.IsPending[node] || paths.Improvements[node] == MaxImprovements)
            return;

        paths.Improvements[node]++;
        paths.IsPending[node] = true;
        pending.Enqueue(node);
    }

    /// <summary>A cost in priority first, and then in money.</summary>
    internal readonly record struct PathCost(long Rank, double Money)
    {
        public static PathCost Zero => default;

        public static PathCost operator +(PathCost a, PathCost b) => new(a.Rank + b.Rank, a.Money + b.Money);
    }

    /// <summary>The cheapest paths between each node and one target.</summary>
    private sealed class Paths(int nodes)
    {
        /// <summary>Null where there is no path.</summary>
        public PathCost?[] Costs { get; } = new PathCost?[nodes];

        public bool[] IsPending { get; } = new bool[nodes];

        public int[] Improvements { get; } = new int[nodes];
    }
}
