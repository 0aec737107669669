using WaterSim.Network.Allocation;

namespace WaterSim.Network.Accounts;

/// <summary>The ways in which a solved step's flows could still change, and the cheapest paths along them.</summary>
internal sealed class ResidualNetwork
{
    private readonly Dictionary<Vertex, int> numbers;
    private readonly int ground;
    private readonly int[] starts;
    private readonly int[][] arriving;
    private readonly long[] ranks;
    private readonly PathCost?[] ways;
    private readonly Paths toGround,
        fromGround,
        local;
    private readonly Queue<int> pending = [];
    private double slack;

    /// <remarks>Way 2i adds to arc i's flow, and way 2i + 1 takes from it.</remarks>
    public ResidualNetwork(FlowProblem problem)
    {
        numbers = problem.Vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        ground = numbers.Count;
        starts = [.. problem.Arcs.SelectMany(arc => (int[])[Number(arc.From), Number(arc.To)])];
        var byEnd = Enumerable.Range(0, starts.Length).ToLookup(way => starts[way ^ 1]);
        arriving = [.. Enumerable.Range(0, ground + 1).Select(node => byEnd[node].ToArray())];
        ranks = [.. Allocation.Price.Of(problem.Arcs).Select(price => price.Rank)];
        ways = new PathCost?[starts.Length];
        (toGround, fromGround, local) = (new(ground + 1), new(ground + 1), new(ground + 1));
    }

    /// <summary>How many ways have been looked at so far.</summary>
    public long Effort { get; private set; }

    public void Set(int arc, double flow, double capacity, double cost)
    {
        const double Dust = 1e-12;
        ways[2 * arc] = flow < capacity * (1 - NetworkPresolver.Rounding) ? new PathCost(ranks[arc], cost) : null;
        ways[(2 * arc) + 1] = flow > Dust ? new PathCost(-ranks[arc], -cost) : null;
        slack = Math.Max(slack, Dust * Math.Abs(cost));
    }

    public void Price()
    {
        Search(toGround, ground, reverse: 0);
        Search(fromGround, ground, reverse: 1);
    }

    /// <summary>The cost of the best use of one more unit at a vertex; null if it could go nowhere.</summary>
    public PathCost? ToGround(int vertex) => toGround.Costs[vertex];

    /// <summary>
    /// The money saved by one more unit from one vertex to another at a cost; null if that unit would not be used.
    /// </summary>
    public double? Gain(Vertex? from, Vertex? to, double cost)
    {
        int tail = Number(from),
            head = Number(to);
        var back = toGround.Costs[head] + fromGround.Costs[tail];
        if (tail != ground && head != ground)
        {
            Search(local, tail, reverse: 0);
            back = local.Costs[head] is { } direct && IsBelow(direct, back) ? direct : back;
        }

        return back + new PathCost(0, cost) is { } cycle && IsBelow(cycle, default(PathCost)) ? -cycle.Money : null;
    }

    private int Number(Vertex? vertex) => vertex is null ? ground : numbers[vertex];

    private bool IsBelow(PathCost a, PathCost? b) =>
        b is not { } other || a.Rank < other.Rank || (a.Rank == other.Rank && a.Money < other.Money - slack);

    // Bellman and Ford's method towards a target, or away from it, never through the ground.
    // A vertex is improved only so often, in case rounding has left a loop of slightly negative cost.
    private void Search(Paths paths, int target, int reverse)
    {
        const int MaxImprovements = 64;
        Array.Clear(paths.Costs);
        Array.Clear(paths.Improvements);
        paths.Costs[target] = default(PathCost);
        pending.Enqueue(target);
        while (pending.TryDequeue(out int node))
        {
            paths.IsPending[node] = false;
            Effort += arriving[node].Length;
            foreach (int way in arriving[node])
            {
                int other = starts[way];
                if (
                    other == ground
                    || other == target
                    || paths.Costs[node] + ways[way ^ reverse] is not { } cost
                    || !IsBelow(cost, paths.Costs[other])
                )
                    continue;
                paths.Costs[other] = cost;
                if (!paths.IsPending[other] && ++paths.Improvements[other] <= MaxImprovements)
                {
                    paths.IsPending[other] = true;
                    pending.Enqueue(other);
                }
            }
        }
    }

    internal readonly record struct PathCost(long Rank, double Money)
    {
        public static PathCost operator +(PathCost a, PathCost b) => new(a.Rank + b.Rank, a.Money + b.Money);
    }

    private sealed class Paths(int nodes)
    {
        public PathCost?[] Costs { get; } = new PathCost?[nodes];

        public bool[] IsPending { get; } = new bool[nodes];

        public int[] Improvements { get; } = new int[nodes];
    }
}
