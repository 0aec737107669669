using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Input;
using WaterSim.Network.Compiler;
using Doubles = System.Numerics.Vector<double>;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A dual network simplex for small graphs, which pivots in all the lanes of a vector at once, though each has its own
/// tree. A branch of the tree keeps the nodes below it as bits, so a pivot is three passes of arithmetic with no
/// branching and no pointers to follow. A step that it cannot vouch for, because it has no solution or would lose
/// precision, goes to the <see cref="DualSimplex"/>.
/// </summary>
internal sealed unsafe partial class LaneSimplex : IFlowSolver
{
    // A pivot looks at the whole graph, so past this size little is gained over walking one tree at a time, and a lone
    // run loses.
    private const int MaxNodes = 20;

    // Nodes' bits are taken from the top of a word, which leaves the bottom for an edge's number.
    private const long EdgeNumber = uint.MaxValue;
    private const int MaxPivotsPerPoint = 8;

    private readonly int ground,
        edgeCount,
        mostPivots;
    private readonly PinnedArray<int> pointOffsets,
        supplyOffsets;
    private readonly PinnedArray<LabelledEdge> ends;
    private readonly PinnedArray<Branch> allBranches;
    private readonly PinnedArray<EdgeState> allEdges;
    private readonly PinnedArray<NodeState> allNodes;
    private readonly DualSimplex fallback;

    // The vector of lanes being solved.
    private double* values;
    private Branch* branches;
    private EdgeState* edges;
    private NodeState* nodes;
    private int firstLane,
        laneCount;
    private Doubles tolerance,
        vast;

    public LaneSimplex(FlowGraph graph, Func<Term, int> offsetOf, int lanes)
    {
        (ground, edgeCount) = (graph.Ground, graph.Edges.Count);
        supplyOffsets = new([.. graph.Sites.Select(site => offsetOf(site.Supply))]);
        pointOffsets = new([.. graph.Points.Select(offsetOf)]);
        ends = new([
            .. graph.Edges.Select(
                (edge, i) =>
                    new LabelledEdge(
                        edge.Tail,
                        edge.Head,
                        offsetOf(edge.Flow),
                        Bit(edge.Tail) | Bit(edge.Head) | (long)i
                    )
            ),
        ]);
        mostPivots = MaxPivotsPerPoint * pointOffsets.Span.Length;

        int vectors = (lanes + Doubles.Count - 1) / Doubles.Count;
        (allBranches, allEdges, allNodes) = (
            new(vectors * ground),
            new(vectors * edgeCount),
            new(vectors * (ground + 1))
        );
        costs = new CostTable(graph, offsetOf);
        prices = [.. Enumerable.Range(0, lanes).Select(_ => costs.CreatePrices())];
        varyingEdges =
        [
            .. Enumerable
                .Range(0, edgeCount)
                .Where(edge => graph.Edges[edge].Slopes.Any(slope => !slope.Money.IsConstant)),
        ];
        firstTree = SpanningTree(graph);
        fallback = new DualSimplex(graph, offsetOf, 1);
    }

    public static bool Suits(FlowGraph graph) => graph.Ground <= MaxNodes && SpanningTree(graph).Length == graph.Ground;

    public Diagnostic Fault(string when) => fallback.Fault(when);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(double* values, int lanes)
    {
        for (int first = 0; first < lanes; first += Doubles.Count)
        {
            TurnTo(values, first, lanes);
            if (isCold || costs.Varying.Length > 0)
                Reprice();
            var magnitude = FindFlows();
            for (int pivots = 0; Pivot(mayEnter: pivots < mostPivots); pivots++)
                continue;

            // A lane that gave up has an infinite tolerance.
            var settled = WriteFlows();
            var isSound =
                Vector.IsFinite(settled + tolerance)
                & Vector.LessThanOrEqual<double>(magnitude, settled * DualSimplex.LargePivot);
            for (int lane = 0; lane < laneCount; lane++)
            {
                if (Vector.AsVectorInt64(isSound)[lane] == 0 && !SolveAlone(lane))
                    return false;
            }
        }

        isCold = false;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T In<T>(Vector<T>* vector, nint lane)
        where T : unmanaged => ref ((T*)vector)[lane];

    /// <summary>All ones in the lanes where a set holds none of some nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Longs Lacks(Longs set, Longs bits) => Vector.Equals(set & bits, Longs.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles NegateWhere(Longs mask, Doubles value) => value ^ Vector.AsVectorDouble(mask << 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Bit(int node) => node == ground ? 0 : long.MinValue >>> node;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TurnTo(double* all, int first, int lanes)
    {
        int vector = first / Doubles.Count;
        (firstLane, laneCount) = (first, Math.Min(Doubles.Count, lanes - first));
        values = all + first;
        branches = allBranches.Start + (vector * ground);
        edges = allEdges.Start + (vector * edgeCount);
        nodes = allNodes.Start + (vector * (ground + 1));
    }

    private bool SolveAlone(int lane)
    {
        fallback.Start();
        return fallback.Solve(values + lane, 1);
    }

    /// <summary>
    /// Reads each resting edge's flow and each branch's bounds. Idle lanes read breakpoints that do no harm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBreakpoints()
    {
        int* offsets = pointOffsets.Start;
        double* slots = values;
        var state = edges;
        for (LabelledEdge* edge = ends.Start, last = edge + edgeCount; edge < last; edge++, state++)
        {
            double* flow = slots + edge->FlowOffset;
            for (int lane = 0; lane < Doubles.Count; lane++)
                flow[lane] = (slots + offsets[In(&state->Rest, lane)])[lane];
        }

        for (Branch* branch = branches, last = branch + ground; branch < last; branch++)
        {
            for (int lane = 0; lane < Doubles.Count; lane++)
            {
                int* segment = offsets + In(&branch->Point, lane);
                In(&branch->Low, lane) = (slots + segment[0])[lane];
                In(&branch->High, lane) = (slots + segment[1])[lane];
            }
        }
    }

    /// <summary>Finds what the resting edges leave at each node, and gives the water in play.</summary>
    /// <param name="unlimited">The flow to take for an unlimited edge that is full.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Doubles FindSurpluses(Doubles? unlimited = null)
    {
        var at = nodes;
        var edge = ends.Start;
        var magnitude = Doubles.Zero;
        double* slots = values;
        int* supplyOffset = supplyOffsets.Start;

        // The first edges join each node to the ground.
        for (NodeState* node = at, last = at + ground; node < last; node++, edge++)
        {
            Doubles supply = Vector.Load(slots + *supplyOffset++),
                flow = Limit(Vector.Load(slots + edge->FlowOffset), unlimited);
            node->Surplus = supply - flow;
            magnitude += Vector.Abs(supply) + Vector.Abs(flow);
        }

        for (var last = ends.Start + edgeCount; edge < last; edge++)
        {
            var flow = Limit(Vector.Load(slots + edge->FlowOffset), unlimited);
            edge->TailIn(at)->Surplus -= flow;
            edge->HeadIn(at)->Surplus += flow;
            magnitude += Vector.Abs(flow);
        }

        return magnitude;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Limit(Doubles flow, Doubles? unlimited) =>
        unlimited is { } size
            ? Vector.ConditionalSelect(Vector.IsInfinity(flow), Vector.CopySign(size, flow), flow)
            : flow;

    /// <summary>Finds the tree's flows, and gives the water in play.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Doubles FindFlows()
    {
        ReadBreakpoints();
        var magnitude = FindSurpluses();

        // New costs can make an unlimited edge worth filling. It is given more than all the water there is, and the
        // pivots take that back.
        if (Vector.EqualsAny(magnitude, new Doubles(double.PositiveInfinity)))
            magnitude = FindSurpluses(vast = 2 * FindSurpluses(Doubles.Zero));

        NodeState* first = nodes,
            end = first + ground;
        for (Branch* branch = branches, last = branch + ground; branch < last; branch++)
        {
            var (below, total) = (branch->Cut, Doubles.Zero);
            for (var node = first; node < end; node++, below += below)
                total += node->Surplus & Vector.AsVectorDouble(Vector.LessThan(below, Longs.Zero));
            branch->Flow = NegateWhere(Lacks(branch->Cut, branch->Tail), total);
        }

        tolerance = Vector.ConditionalSelect(
            Vector.LessThan(Longs.Indices, new Longs(laneCount)),
            magnitude * DualSimplex.Noise,
            new Doubles(double.PositiveInfinity)
        );
        return magnitude;
    }

    /// <summary>
    /// In each lane, replaces the branch that is furthest out of bounds by the cheapest edge across its cut. False if
    /// no lane has such a branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pivot(bool mayEnter)
    {
        var amount = tolerance;
        Longs leaving = Longs.Zero,
            cut = Longs.Zero,
            tail = Longs.Zero,
            number = Longs.Zero;
        var lastBranch = branches + ground;
        for (var branch = branches; branch < lastBranch; branch++, number += new Longs(2))
        {
            Doubles over = branch->Flow - branch->High,
                under = branch->Low - branch->Flow,
                violation = Vector.MaxNative(over, under);
            var isWorst = Vector.GreaterThan(violation, amount);
            amount = Vector.MaxNative(violation, amount);
            leaving = Vector.ConditionalSelect(isWorst, number - Vector.GreaterThan(over, under), leaving);
            cut = Vector.ConditionalSelect(isWorst, branch->Cut, cut);
            tail = Vector.ConditionalSelect(isWorst, branch->Tail, tail);
        }

        if (cut == Longs.Zero)
            return false;

        // The nodes below the branch have too much if it is over its bound and leads away from them, or under it and
        // leads to them.
        var isShort = Lacks(leaving, Longs.One) ^ Lacks(cut, tail);
        var (entering, step) = Cheapest(cut, isShort, mayEnter ? CostTable.Barred / 2 : 0);
        var isStuck = Vector.Equals(entering, Longs.Zero);
        tolerance = Vector.ConditionalSelect(
            Vector.AndNot(isStuck, Vector.Equals(cut, Longs.Zero)),
            new Doubles(double.PositiveInfinity),
            tolerance
        );

        step = Vector.AndNot((step ^ isShort) - isShort, isStuck);
        for (NodeState* node = nodes, last = node + ground; node < last; node++)
            node->Potential += step & node->IsBelow;

        // The water goes along the new edge and comes back through the tree. Each branch on that way gains or loses the
        // nodes that were cut off.
        Longs giving = cut ^ isShort,
            from = entering & giving,
            to = Vector.AndNot(entering, giving);
        var back = -amount;
        for (var branch = branches; branch < lastBranch; branch++)
        {
            Longs below = branch->Cut,
                lacksFrom = Lacks(below, from),
                isOnWay = lacksFrom ^ Lacks(below, to);
            branch->Flow += NegateWhere(lacksFrom ^ Lacks(below, branch->Tail), back) & Vector.AsVectorDouble(isOnWay);
            branch->Cut = below ^ (cut & isOnWay);
        }

        var move = new Move
        {
            Leaving = leaving,
            Entering = entering,
            Cut = cut,
            Giving = giving,
            Amount = amount,
        };
        Exchange(&move);
        return true;
    }

    /// <summary>
    /// The edge across a cut that can take water off the side that has too much at the least reduced cost, and that
    /// cost; 0 if none is under the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Longs Edge, Longs Cost) Cheapest(Longs cut, Longs isShort, long limit)
    {
        // A node on the wrong side bars an edge through its cost, so only one minimum has to wait for the edge before.
        var at = nodes;
        var state = edges;
        var edge = ends.Start;
        Longs barred = new(CostTable.Barred),
            leaveGround = Vector.AndNot(barred, isShort),
            reachGround = barred & isShort;
        Longs best = Longs.Zero,
            least = new(limit);

        // The first edges join each node to the ground.
        for (NodeState* node = at, last = at + ground; node < last; node++, edge++, state++, cut <<= 1)
        {
            var gives = (node->IsBelow = Vector.LessThan(cut, Longs.Zero)) ^ isShort;
            var leave = node->Leave = Vector.AndNot(barred, gives) - node->Potential;
            var reach = node->Reach = (barred & gives) + node->Potential;
            var cost = Vector.Min(state->Up + leave + reachGround, state->Down + leaveGround + reach);
            best = Vector.ConditionalSelect(Vector.GreaterThan(least, cost), new Longs(edge->Label), best);
            least = Vector.Min(least, cost);
        }

        (at[ground].Leave, at[ground].Reach) = (leaveGround, reachGround);
        for (var last = ends.Start + edgeCount; edge < last; edge++, state++)
        {
            NodeState* tail = edge->TailIn(at),
                head = edge->HeadIn(at);
            var cost = Vector.Min(state->Up + tail->Leave + head->Reach, state->Down + head->Leave + tail->Reach);
            best = Vector.ConditionalSelect(Vector.GreaterThan(least, cost), new Longs(edge->Label), best);
            least = Vector.Min(least, cost);
        }

        return (best, least);
    }

    /// <summary>
    /// Rests each lane's leaving edge at the bound that it broke, and gives its branch to the entering edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(Move* move)
    {
        uint moving = 0;
        for (int lane = 0; lane < Longs.Count; lane++)
            moving |= (In(&move->Entering, lane) != 0 ? 1u : 0) << lane;

        for (; moving != 0; moving &= moving - 1)
        {
            int lane = BitOperations.TrailingZeroCount(moving);
            double* own = values + lane;
            long* pointCosts = prices[firstLane + lane].PointCosts.Start;
            long leaving = In(&move->Leaving, lane);
            var branch = branches + (leaving >> 1);
            long old = In(&branch->Edge, lane),
                bound = In(&branch->Point, lane) + (leaving & 1);
            RestAt(old, lane, bound, pointCosts);
            own[ends.Start[old].FlowOffset] = own[pointOffsets.Start[bound]];

            long edge = In(&move->Entering, lane) & EdgeNumber,
                near = In(&edges[edge].Rest, lane);
            long falls = ~In(&move->Giving, lane) << ends.Start[edge].Tail >>> 63,
                point = near - falls;
            double flow = own[pointOffsets.Start[near]];
            if (double.IsInfinity(flow))
                flow = Math.CopySign(vast[lane], flow);
            Enter(branch, lane, edge, point, In(&move->Cut, lane), pointCosts);
            In(&branch->Flow, lane) = flow + ((1 - (2 * falls)) * In(&move->Amount, lane));
            In(&branch->Low, lane) = own[pointOffsets.Start[point]];
            In(&branch->High, lane) = own[pointOffsets.Start[point + 1]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RestAt(long edge, int lane, long point, long* pointCosts)
    {
        var state = edges + edge;
        In(&state->Rest, lane) = point;
        In(&state->Up, lane) = pointCosts[2 * point];
        In(&state->Down, lane) = pointCosts[(2 * point) + 1];
    }

    // An edge in the tree has the costs of going past its segment's ends, so that it can replace itself.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(Branch* branch, int lane, long edge, long point, long cut, long* pointCosts)
    {
        var state = edges + edge;
        In(&state->Rest, lane) = 0;
        In(&state->Up, lane) = pointCosts[2 * (point + 1)];
        In(&state->Down, lane) = pointCosts[(2 * point) + 1];
        In(&branch->Edge, lane) = edge;
        In(&branch->Point, lane) = point;
        In(&branch->Cost, lane) = pointCosts[2 * point];
        In(&branch->Cut, lane) = cut;
        In(&branch->Tail, lane) = long.MinValue >>> ends.Start[edge].Tail;
    }

    /// <summary>
    /// Puts the tree's flows beside the others, and gives the water in play, which is infinite if an unlimited edge is
    /// still full.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Doubles WriteFlows()
    {
        var edge = ends.Start;
        double* slots = values;
        for (Branch* branch = branches, last = branch + ground; branch < last; branch++)
        {
            // Adding 0 turns -0 into 0, as another lane's pivot might have done.
            for (int lane = 0; lane < Doubles.Count; lane++)
                (slots + edge[In(&branch->Edge, lane)].FlowOffset)[lane] = In(&branch->Flow, lane) + 0.0;
        }

        var magnitude = Doubles.Zero;
        for (var last = edge + edgeCount; edge < last; edge++)
            magnitude += Vector.Abs(Vector.Load(slots + edge->FlowOffset));
        return magnitude;
    }
}
