using System.Runtime.CompilerServices;
using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A dual network simplex on convex edges, warm-started from the last step's tree. That tree's prices still hold when
/// only supplies and capacities have moved, so a step is one pass to find its flows and a pivot for each that is out of
/// bounds. It takes the lanes one by one, each with a <see cref="Basis"/> of its own, and a pivot touches only the part
/// of the tree that changes.
/// </summary>
internal sealed unsafe partial class DualSimplex : IFlowSolver
{
    /// <summary>
    /// Shares of the water in play: what is too little to pivot for, and how large a pivot may be before it has cost
    /// precision.
    /// </summary>
    public const double Noise = 1e-15,
        LargePivot = 1024;

    private const int MaxPasses = 4,
        MaxPivotsPerPoint = 200;

    private readonly FlowGraph graph;
    private readonly Basis[] bases;
    private readonly int ground,
        edgeCount,
        pointCount,
        queueMask;

    // Where each breakpoint and supply stands among a lane's values.
    private readonly PinnedArray<int> pointOffsets,
        supplyOffsets;
    private readonly PinnedArray<EdgeEnds> edges;
    private readonly PinnedArray<Neighbour> neighbours;
    private readonly PinnedArray<NodeWork> work;
    private readonly PinnedArray<int> members,
        queue;

    // The lane being solved.
    private double* values;
    private TreeNode* tree;
    private int* rest;
    private long* halfCosts,
        pointCosts;
    private double tolerance,
        magnitude;
    private int queueEnd;
    private Func<string, Diagnostic>? fault;

    public DualSimplex(FlowGraph graph, Func<Term, int> offsetOf, int lanes)
    {
        this.graph = graph;
        (ground, edgeCount) = (graph.Ground, graph.Edges.Count);
        supplyOffsets = new([.. graph.Sites.Select(site => offsetOf(site.Supply))]);
        pointOffsets = new([.. graph.Points.Select(offsetOf)]);
        pointCount = pointOffsets.Span.Length;
        edges = new([.. graph.Edges.Select(edge => new EdgeEnds(edge.Tail, edge.Head, offsetOf(edge.Flow)))]);

        work = new(ground + 1);
        var halves = Enumerable.Range(0, 2 * edgeCount).ToLookup(half => End(half ^ 1));
        List<Neighbour> adjacent = [];
        for (int node = 0; node < ground; node++)
        {
            work.Start[node].FirstNeighbour = adjacent.Count;
            adjacent.AddRange(halves[node].Select(half => new Neighbour(End(half), half)));
            work.Start[node].EndNeighbour = adjacent.Count;
        }

        neighbours = new([.. adjacent]);
        members = new(ground + 1);
        queueMask = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)ground + 1) - 1;
        queue = new(queueMask + 1);
        costs = new CostTable(graph, offsetOf);
        bases = [.. Enumerable.Range(0, lanes).Select(_ => new Basis(ground, edgeCount, costs.CreatePrices()))];
    }

    public Diagnostic Fault(string when) => fault!(when);

    public bool Solve(double* values, int lanes)
    {
        int lane = 0;
        while (lane < lanes && Solve(bases[lane], values + lane))
            lane++;
        return lane == lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(Basis basis, double* lane)
    {
        if (!Price(basis, lane))
            return false;

        var nodes = work.Start;
        long pivotsLeft = (long)MaxPivotsPerPoint * pointCount;
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            double supplied = FindFlows();
            double largest = 0;
            for (int next = 0; next != queueEnd; next++)
            {
                int node = queue.Start[next & queueMask];
                var at = nodes + node;
                at->Queued = 0;
                double over = at->Up - at->High,
                    under = at->Low - at->Up;
                double violation = double.MaxNative(over, under);
                if (violation <= tolerance)
                    continue;

                largest = double.MaxNative(largest, violation);
                magnitude = double.MaxNative(magnitude, violation);
                if (!Pivot(node, under > over ? 1 : 0, violation))
                    return false;
                if (--pivotsLeft < 0)
                    throw new InvalidOperationException("The network simplex is cycling.");
            }

            if (largest <= LargePivot * supplied)
                break;
        }

        for (int node = 0; node < ground; node++)
            lane[edges.Start[tree[node].Half >> 1].FlowOffset] = Along(tree[node].Half, nodes[node].Up);
        return true;
    }

    /// <summary>An edge's net flow as seen along one of its halves, or the reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Along(int half, double flow) => flow * Signs[half & 1];

    private static ReadOnlySpan<double> Signs => [1, -1];

    private int End(int half) => (half & 1) == 0 ? edges.Start[half >> 1].Head : edges.Start[half >> 1].Tail;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Breakpoint(int point) => values[pointOffsets.Start[point]];

    /// <summary>
    /// Finds the tree's flows from the leaves up, queues those out of bounds, and gives the total supply.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindFlows()
    {
        var nodes = work.Start;
        var ends = edges.Start;
        double* lane = values;
        int* offsets = pointOffsets.Start,
            resting = rest,
            supplies = supplyOffsets.Start;
        int root = ground;
        double supplied = 0,
            used = 0;
        for (nint node = 0; node < root; node++)
        {
            double supply = lane[supplies[node]],
                flow = lane[offsets[resting[node]]];
            lane[ends[node].FlowOffset] = flow;
            nodes[node].Up = supply - flow;
            nodes[node].Queued = 0;
            supplied += Math.Abs(supply);
            used += Math.Abs(flow);
        }

        for (nint edge = root, count = edgeCount; edge < count; edge++)
        {
            double flow = lane[offsets[resting[edge]]];
            lane[ends[edge].FlowOffset] = flow;
            nodes[ends[edge].Tail].Up -= flow;
            nodes[ends[edge].Head].Up += flow;
            used += Math.Abs(flow);
        }

        magnitude = supplied + used;
        double slack = tolerance = Noise * magnitude;
        var branches = tree;
        int* waiting = queue.Start;
        int waitingCount = 0;
        for (int node = branches[root].Previous; node != root; node = branches[node].Previous)
        {
            var branch = branches + node;
            var at = nodes + node;
            double up = at->Up;
            double low = at->Low = Along(branch->Half, lane[offsets[branch->LowPoint]]);
            double high = at->High = Along(branch->Half, lane[offsets[branch->HighPoint]]);
            nodes[branch->Parent].Up += up;
            waiting[waitingCount] = node;
            waitingCount += at->Queued = double.MaxNative(up - high, low - up) > slack ? 1 : 0;
        }

        queueEnd = waitingCount;
        return supplied;
    }

    /// <summary>
    /// Rests the edge above <paramref name="top"/> at the bound that it broke, and joins the subtree that this cuts off
    /// to the rest by the cheapest edge that can take the difference. Cheaper edges that are too short are filled on
    /// the way.
    /// </summary>
    /// <param name="lacks">1 if the subtree needs water, 0 if it has too much.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pivot(int top, int lacks, double amount)
    {
        var nodes = work.Start;
        var branches = tree;
        int* subtree = members.Start;
        int size = branches[top].Size;
        for (int i = 0, node = top; i < size; i++, node = branches[node].Next)
        {
            subtree[i] = node;
            nodes[node].Index = i;
            nodes[node].Barrier = CostTable.Barred;
        }

        double outward = Signs[lacks];
        RestAt(branches[top].Half >> 1, (&branches[top].LowPoint)[1 - lacks]);
        Carry(branches[top].Parent, ground, -outward * amount, -size);

        long step = 0;
        int half,
            near,
            far;
        while (true)
        {
            half = Cheapest(size, lacks, out long reducedCost);
            if (reducedCost >= CostTable.Barred / 2)
            {
                if (amount > NetworkPresolver.Rounding * magnitude)
                    return Fail(size, lacks, amount);

                // Only rounding is left over. The subtree floats.
                (half, amount) = (2 * top, 0);
                near = far = rest[top];
                break;
            }

            step = reducedCost;
            near = rest[half >> 1];
            far = near + 1 - (2 * ((half ^ lacks) & 1));
            double length = Math.Abs(Breakpoint(far) - Breakpoint(near));
            if (length >= amount - tolerance)
                break;

            RestAt(half >> 1, far);
            if (length > 0)
            {
                Carry(End(half ^ 1), top, -outward * length, 0);
                Carry(End(half), ground, outward * length, 0);
                amount -= length;
            }
        }

        step *= 1 - (2 * lacks);
        for (int i = 0; i < size; i++)
        {
            branches[subtree[i]].Potential += step;
            nodes[subtree[i]].Barrier = 0;
        }

        rest[half >> 1] = 0;
        Carry(End(half), ground, outward * amount, size);
        int swap = (near ^ far) & -lacks;
        Regraft(
            top,
            half,
            near ^ swap,
            far ^ swap,
            Along(half, Breakpoint(near)) + (outward * amount),
            outward * amount
        );
        return true;
    }

    /// <summary>
    /// The half-edge out of the subtree along which water can leave, or arrive, at the least reduced cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cheapest(int size, int lacks, out long reducedCost)
    {
        var nodes = work.Start;
        var branches = tree;
        long* along = halfCosts;
        long least = CostTable.Barred,
            best = 0,
            direction = 1 - (2 * lacks);
        for (int i = 0; i < size; i++)
        {
            int node = members.Start[i];
            long potential = branches[node].Potential;
            var end = neighbours.Start + nodes[node].EndNeighbour;
            for (var next = neighbours.Start + nodes[node].FirstNeighbour; next < end; next++)
            {
                // Masks in place of a branch, which could not be predicted.
                long gain =
                    along[next->Half ^ lacks]
                    + (direction * (branches[next->Node].Potential - potential))
                    + nodes[next->Node].Barrier
                    - least;
                long better = gain >> 63;
                least += gain & better;
                best ^= (best ^ next->Half) & better;
            }
        }

        reducedCost = least;
        return (int)best;
    }

    /// <summary>
    /// Hangs the subtree from a new half-edge, reversing the path from that edge's node up to the old top.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regraft(int top, int half, int lowPoint, int highPoint, double up, double moved)
    {
        var nodes = work.Start;
        var branches = tree;
        int* subtree = members.Start;
        int size = branches[top].Size,
            parent = End(half),
            node = End(half ^ 1);
        Link(branches, branches[top].Previous, branches[subtree[size - 1]].Next);

        // The new preorder is each node of the path followed by what it had below it, less the part already placed.
        int last = parent,
            following = branches[parent].Next;
        int placedStart = nodes[node].Index + branches[node].Size,
            placedEnd = placedStart;
        while (true)
        {
            var branch = branches + node;
            var at = nodes + node;
            int start = at->Index,
                end = start + branch->Size;
            Link(branches, last, node);
            last = subtree[placedStart - 1];
            if (placedEnd < end)
            {
                Link(branches, last, subtree[placedEnd]);
                last = subtree[end - 1];
            }

            branch->Size = size - (placedEnd - placedStart);
            at->Low = Along(half, Breakpoint(lowPoint));
            at->High = Along(half, Breakpoint(highPoint));
            (at->Up, up) = (up, moved - at->Up);
            (branch->Half, half) = (half, branch->Half ^ 1);
            (branch->LowPoint, branch->HighPoint, lowPoint, highPoint) = (
                lowPoint,
                highPoint,
                branch->HighPoint,
                branch->LowPoint
            );
            int above = branch->Parent;
            branch->Parent = parent;
            QueueIfOutOfBounds(node, at);
            if (node == top)
                break;
            (parent, node, placedStart, placedEnd) = (node, above, start, end);
        }

        Link(branches, last, following);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Link(TreeNode* branches, int first, int second)
    {
        branches[first].Next = second;
        branches[second].Previous = first;
    }

    /// <summary>Adds flow, and nodes below, to each node from one up to but not including an ancestor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Carry(int node, int ancestor, double flow, int size)
    {
        for (; node != ancestor; node = tree[node].Parent)
        {
            var at = work.Start + node;
            at->Up += flow;
            tree[node].Size += size;
            QueueIfOutOfBounds(node, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void QueueIfOutOfBounds(int node, NodeWork* at)
    {
        int added = (double.MaxNative(at->Up - at->High, at->Low - at->Up) > tolerance ? 1 : 0) & ~at->Queued;
        queue.Start[queueEnd & queueMask] = node;
        queueEnd += added;
        at->Queued |= added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RestAt(int edge, int point)
    {
        rest[edge] = point;
        halfCosts[2 * edge] = pointCosts[2 * point];
        halfCosts[(2 * edge) + 1] = pointCosts[(2 * point) + 1];
        values[edges.Start[edge].FlowOffset] = Breakpoint(point);
    }

    private bool Fail(int size, int lacks, double amount)
    {
        int culprit = members.Start[0];
        foreach (int node in members.Span[..size])
        {
            work.Start[node].Barrier = 0;
            if (Signs[lacks] * (values[supplyOffsets.Start[node]] - values[supplyOffsets.Start[culprit]]) > 0)
                culprit = node;
        }

        var place = graph.Sites[culprit].Place;
        fault = when =>
            lacks == 1 ? AllocationFaults.Shortage(place, amount, when) : AllocationFaults.Surplus(place, amount, when);
        return false;
    }

    private readonly record struct EdgeEnds(int Tail, int Head, int FlowOffset);

    private readonly record struct Neighbour(int Node, int Half);

    private struct NodeWork
    {
        /// <summary>The flow to the parent, and its bounds.</summary>
        public double Up,
            Low,
            High;

        /// <summary>
        /// Added to the cost of reaching this node, so that edges within the subtree are never chosen.
        /// </summary>
        public long Barrier;

        /// <summary>Its position among the subtree's members.</summary>
        public int Index;

        public int Queued,
            FirstNeighbour,
            EndNeighbour;
    }
}
