using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Input;
using WaterSim.Network.Compiler;
using static WaterSim.Network.Allocation.HalfEdge;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A dual network simplex on convex edges, warm-started from the last step's tree. It takes the lanes one by one, each
/// with a <see cref="Basis"/> of its own, and a pivot touches only the part of the tree that changes. The README beside
/// this file gives the layout and the invariants.
/// </summary>
/// <remarks>
/// The hot loops copy fields into locals, since the compiler must otherwise load them again after each write through a
/// pointer.
/// </remarks>
internal sealed unsafe partial class DualSimplex : IFlowSolver
{
    /// <summary>The share of the water in play that is too little to pivot for.</summary>
    public const double RelativeTolerance = 1e-15;

    /// <summary>How many times the real water a pivot may move before it has cost precision.</summary>
    public const double MaxPivotRatio = 1024;

    private const int MaxPasses = 4;
    private const int MaxPivotsPerPoint = 200;

    private readonly FlowGraph graph;
    private readonly CostTable costTable;
    private readonly Basis[] bases;
    private readonly int ground;
    private readonly int edgeCount;
    private readonly int pointCount;

    // Where each breakpoint and supply stands among a lane's values.
    private readonly PinnedArray<int> pointOffsets;
    private readonly PinnedArray<int> supplyOffsets;

    private readonly PinnedArray<EdgeEnds> edges;

    // The half-edges out of every node but the ground, node after node.
    private readonly PinnedArray<Neighbour> neighbours;
    private readonly PinnedArray<NodeWork> nodeWork;

    // The nodes that a pivot has cut off, in preorder.
    private readonly PinnedArray<int> subtreeNodes;

    // A ring of the nodes whose flow to their parent is out of bounds. Its length is a power of two.
    private readonly PinnedArray<int> queue;
    private readonly int queueMask;
    private int queueEnd;

    // The lane being solved, and its basis.
    private double* values;
    private TreeNode* tree;
    private int* restingPoints;
    private long* halfCosts;
    private PointCost* pointCosts;

    // The sizes of the step's supplies and resting flows, added up, and how far out of bounds a flow may be.
    private double waterInPlay;
    private double tolerance;

    private Func<string, Diagnostic>? explainFailure;

    public DualSimplex(FlowGraph graph, Func<Term, int> offsetOf, int lanes)
    {
        this.graph = graph;
        ground = graph.Ground;
        edgeCount = graph.Edges.Count;
        supplyOffsets = new([.. graph.Nodes.Select(node => offsetOf(node.Supply))]);
        pointOffsets = new([.. graph.Points.Select(offsetOf)]);
        pointCount = pointOffsets.Span.Length;
        edges = new([.. graph.Edges.Select(edge => new EdgeEnds(edge.Tail, edge.Head, offsetOf(edge.Flow)))]);

        nodeWork = new(ground + 1);
        neighbours = new(ListNeighbours());
        subtreeNodes = new(ground + 1);

        int queueLength = (int)BitOperations.RoundUpToPowerOf2((uint)ground + 1);
        queue = new(queueLength);
        queueMask = queueLength - 1;

        costTable = new CostTable(graph, offsetOf);
        bases = new Basis[lanes];
        for (int lane = 0; lane < lanes; lane++)
            bases[lane] = new Basis(ground, edgeCount, costTable.CreateLaneCosts());
    }

    public void Start()
    {
        foreach (var basis in bases)
            basis.Costs.Forget();
    }

    public bool Solve(double* values, int lanes)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            if (!SolveLane(bases[lane], values + lane))
                return false;
        }

        return true;
    }

    public Diagnostic ExplainFailure(string when) => explainFailure!(when);

    public void Save(BinaryWriter writer) => bases[0].Save(writer);

    public void Restore(BinaryReader reader) => bases[0].Restore(reader);

    /// <summary>Also notes in each node's work where its own neighbours are.</summary>
    private Neighbour[] ListNeighbours()
    {
        var halvesFrom = Enumerable.Range(0, 2 * edgeCount).ToLookup(StartOf);
        List<Neighbour> all = [];
        for (int node = 0; node < ground; node++)
        {
            nodeWork.Start[node].FirstNeighbour = all.Count;
            all.AddRange(halvesFrom[node].Select(half => new Neighbour(EndOf(half), half)));
            nodeWork.Start[node].EndNeighbour = all.Count;
        }

        return [.. all];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveLane(Basis basis, double* lane)
    {
        SelectLane(basis, lane);
        if (!MakeDualFeasible(basis.Costs))
            return false;

        var work = nodeWork.Start;
        long pivotsLeft = (long)MaxPivotsPerPoint * pointCount;

        // A pivot that moves a huge flow leaves its rounding in the others. Another pass then finds them afresh.
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            double totalSupply = FindFlows();
            double largestPivot = 0;
            for (int next = 0; next != queueEnd; next++)
            {
                int node = queue.Start[next & queueMask];
                var at = work + node;
                at->IsQueued = 0;
                double over = at->Flow - at->High;
                double under = at->Low - at->Flow;
                double violation = double.MaxNative(over, under);
                if (violation <= tolerance)
                    continue;

                largestPivot = double.MaxNative(largestPivot, violation);
                waterInPlay = double.MaxNative(waterInPlay, violation);
                if (!Pivot(node, isShort: Branchless.Bit(under > over), violation))
                    return false;

                pivotsLeft--;
                if (pivotsLeft < 0)
                    throw new InvalidOperationException("The network simplex is cycling.");
            }

            if (largestPivot <= MaxPivotRatio * totalSupply)
                break;
        }

        WriteTreeFlows(lane, work);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SelectLane(Basis basis, double* lane)
    {
        values = lane;
        tree = basis.Tree.Start;
        restingPoints = basis.RestingPoints.Start;
        halfCosts = basis.HalfCosts.Start;
        pointCosts = basis.Costs.Points.Start;
    }

    /// <summary>Finds the tree's flows, queues those out of bounds, and gives the total supply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindFlows()
    {
        var (totalSupply, totalResting) = FindSurpluses();
        waterInPlay = totalSupply + totalResting;
        tolerance = RelativeTolerance * waterInPlay;
        PassSurplusesToParents();
        return totalSupply;
    }

    /// <summary>
    /// Writes each resting edge's flow, and sets each node's flow to what those leave there. An edge in the tree reads
    /// as 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double TotalSupply, double TotalResting) FindSurpluses()
    {
        var work = nodeWork.Start;
        var ends = edges.Start;
        double* lane = values;
        int* points = pointOffsets.Start;
        int* resting = restingPoints;
        int* supplies = supplyOffsets.Start;
        nint nodeCount = ground;
        double totalSupply = 0;
        double totalResting = 0;

        // The first edges join each node to the ground.
        for (nint node = 0; node < nodeCount; node++)
        {
            double supply = lane[supplies[node]];
            double flow = lane[points[resting[node]]];
            lane[ends[node].FlowOffset] = flow;
            work[node].Flow = supply - flow;
            work[node].IsQueued = 0;
            totalSupply += Math.Abs(supply);
            totalResting += Math.Abs(flow);
        }

        nint endEdge = edgeCount;
        for (nint edge = nodeCount; edge < endEdge; edge++)
        {
            double flow = lane[points[resting[edge]]];
            lane[ends[edge].FlowOffset] = flow;
            work[ends[edge].Tail].Flow -= flow;
            work[ends[edge].Head].Flow += flow;
            totalResting += Math.Abs(flow);
        }

        return (totalSupply, totalResting);
    }

    /// <summary>Goes backwards through the preorder, so a node's flow is complete when it is reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassSurplusesToParents()
    {
        var work = nodeWork.Start;
        var nodes = tree;
        double* lane = values;
        int* points = pointOffsets.Start;
        int* waiting = queue.Start;
        int waitingCount = 0;
        int root = ground;
        double allowed = tolerance;
        for (int node = nodes[root].Previous; node != root; node = nodes[node].Previous)
        {
            var place = nodes + node;
            var at = work + node;
            double flow = at->Flow;
            double low = Along(place->Half, lane[points[place->LowPoint]]);
            at->Low = low;
            double high = Along(place->Half, lane[points[place->HighPoint]]);
            at->High = high;
            work[place->Parent].Flow += flow;

            // Every node is written to the queue, and one within its bounds is overwritten by the next.
            waiting[waitingCount] = node;
            int isViolated = Branchless.Bit(Violation(flow, low, high) > allowed);
            at->IsQueued = isViolated;
            waitingCount += isViolated;
        }

        queueEnd = waitingCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteTreeFlows(double* lane, NodeWork* work)
    {
        for (int node = 0; node < ground; node++)
        {
            int half = tree[node].Half;
            lane[edges.Start[EdgeOf(half)].FlowOffset] = Along(half, work[node].Flow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Violation(double flow, double low, double high) => double.MaxNative(flow - high, low - flow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int half) => EndOf(Reverse(half));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOf(int half) => IsForward(half) ? edges.Start[EdgeOf(half)].Head : edges.Start[EdgeOf(half)].Tail;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FlowAt(int point) => values[pointOffsets.Start[point]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RestAt(int edge, int point)
    {
        restingPoints[edge] = point;
        halfCosts[Forward(edge)] = pointCosts[point].Up;
        halfCosts[Backward(edge)] = pointCosts[point].Down;
        values[edges.Start[edge].FlowOffset] = FlowAt(point);
    }

    /// <param name="FlowOffset">Where its flow goes among a lane's values.</param>
    private readonly record struct EdgeEnds(int Tail, int Head, int FlowOffset);

    private readonly record struct Neighbour(int Node, int Half);

    /// <summary>What a node needs while a step is solved, and forgets afterwards.</summary>
    private struct NodeWork
    {
        /// <summary>The flow to the parent, and its bounds.</summary>
        public double Flow;
        public double Low;
        public double High;

        /// <summary>
        /// Added to the cost of reaching this node, so that edges within the subtree are never chosen.
        /// </summary>
        public long Barrier;

        /// <summary>Its position among the subtree's nodes.</summary>
        public int SubtreeIndex;

        /// <summary>0 or 1.</summary>
        public int IsQueued;

        /// <summary>Its range among the neighbours, which never changes.</summary>
        public int FirstNeighbour;
        public int EndNeighbour;
    }
}
