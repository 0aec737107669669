using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Input;
using WaterSim.Network.Compiler;
using static WaterSim.Network.Allocation.LaneMasks;
using Doubles = System.Numerics.Vector<double>;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

/// <summary>
/// A dual network simplex for small graphs, which pivots in all the lanes of a vector at once, though each has its own
/// tree. A step that it cannot vouch for, because it has no solution or would lose precision, goes to the
/// <see cref="DualSimplex"/>. The README beside this file gives the layout and the invariants.
/// </summary>
/// <remarks>
/// The hot loops copy fields into locals, since the compiler must otherwise load them again after each write through a
/// pointer.
/// </remarks>
internal sealed unsafe partial class LaneSimplex : IFlowSolver
{
    // A pivot looks at the whole graph, so past this size little is gained over walking one tree at a time, and a lone
    // run loses. An edge's label has room for 32.
    private const int MaxNodes = 20;
    private const int MaxPivotsPerPoint = 8;

    // The number of nodes but for the ground, and so of branches.
    private readonly int nodeCount;
    private readonly int edgeCount;
    private readonly int maxPivots;

    // Where each breakpoint and supply stands among a lane's values.
    private readonly PinnedArray<int> pointOffsets;
    private readonly PinnedArray<int> supplyOffsets;
    private readonly PinnedArray<LabelledEdge> edges;

    private readonly CostTable costTable;
    private readonly LaneCosts[] laneCosts;
    private readonly int[] varyingEdges;
    private readonly (int Edge, long Cut)[] firstTree;
    private readonly DualSimplex fallback;

    // One vector of lanes after another.
    private readonly PinnedArray<Branch> allBranches;
    private readonly PinnedArray<EdgeState> allEdgeStates;
    private readonly PinnedArray<NodeState> allNodes;
    private bool hasTrees;

    // The vector of lanes being solved.
    private int firstLane;
    private int laneCount;
    private double* values;
    private Branch* branches;
    private EdgeState* edgeStates;
    private NodeState* nodes;

    // How far out of bounds a flow may be. It is infinite in a lane that is idle or has given up.
    private Doubles tolerance;

    // The flow that stands in for that of an unlimited edge which is full.
    private Doubles unlimitedFlow;

    public LaneSimplex(FlowGraph graph, Func<Term, int> offsetOf, int lanes)
    {
        nodeCount = graph.Nodes.Count;
        edgeCount = graph.Edges.Count;
        supplyOffsets = new([.. graph.Nodes.Select(node => offsetOf(node.Supply))]);
        pointOffsets = new([.. graph.Points.Select(offsetOf)]);
        edges = new([.. graph.Edges.Select(Labelled)]);
        maxPivots = MaxPivotsPerPoint * pointOffsets.Span.Length;

        costTable = new CostTable(graph, offsetOf);
        laneCosts = [.. Enumerable.Range(0, lanes).Select(_ => costTable.CreateLaneCosts())];
        varyingEdges = [.. Enumerable.Range(0, edgeCount).Where(edge => graph.Edges[edge].HasVaryingCost)];
        firstTree = SpanningTree(graph);
        fallback = new DualSimplex(graph, offsetOf, lanes: 1);

        int vectors = (lanes + Doubles.Count - 1) / Doubles.Count;
        allBranches = new(vectors * nodeCount);
        allEdgeStates = new(vectors * edgeCount);
        allNodes = new(vectors * (nodeCount + 1));

        LabelledEdge Labelled(Edge edge, int number)
        {
            long head = edge.Head == graph.Ground ? 0 : NodeSet.Of(edge.Head);
            long label = NodeSet.Of(edge.Tail) | head | (long)number;
            return new LabelledEdge(edge.Tail, edge.Head, offsetOf(edge.Flow), label);
        }
    }

    /// <summary>Whether a graph is small, and every node has a way to the ground. No node can float here.</summary>
    public static bool Suits(FlowGraph graph) =>
        graph.Nodes.Count <= MaxNodes && SpanningTree(graph).Length == graph.Nodes.Count;

    public void Start()
    {
        hasTrees = false;
        foreach (var costs in laneCosts)
            costs.Forget();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(double* values, int lanes)
    {
        for (int first = 0; first < lanes; first += Doubles.Count)
        {
            SelectLanes(values, first, lanes);
            if (!hasTrees || costTable.HasVaryingCosts)
                MakeDualFeasible();

            var waterAtStart = FindFlows();
            int pivots = 0;
            while (Pivot(mayEnter: pivots < maxPivots))
                pivots++;
            var waterAtEnd = WriteFlows();

            var isFinished = Vector.IsFinite(waterAtEnd + tolerance);
            var isPrecise = Vector.LessThanOrEqual<double>(waterAtStart, waterAtEnd * DualSimplex.MaxPivotRatio);
            var isSound = Vector.AsVectorInt64(isFinished & isPrecise);
            for (int lane = 0; lane < laneCount; lane++)
            {
                if (isSound[lane] == 0 && !SolveByFallback(lane))
                    return false;
            }
        }

        hasTrees = true;
        return true;
    }

    public Diagnostic ExplainFailure(string when) => fallback.ExplainFailure(when);

    public void Save(BinaryWriter writer)
    {
        laneCosts[0].Save(writer);
        if (!laneCosts[0].AreSet)
            return;

        foreach (ref var branch in allBranches.Span[..nodeCount])
        {
            writer.Write(branch.Edge[0]);
            writer.Write(branch.Point[0]);
            writer.Write(branch.Cut[0]);
        }

        foreach (ref var state in allEdgeStates.Span[..edgeCount])
            writer.Write(state.RestingPoint[0]);
    }

    public void Restore(BinaryReader reader)
    {
        laneCosts[0].Restore(reader);
        hasTrees = laneCosts[0].AreSet;
        if (!hasTrees)
            return;

        SelectLanes(allValues: null, first: 0, lanes: 1);
        for (int i = 0; i < nodeCount; i++)
        {
            long edge = reader.ReadInt64();
            long point = reader.ReadInt64();
            long cut = reader.ReadInt64();
            Enter(branches + i, lane: 0, edge, point, cut, PointCostsOf(0));
        }

        for (int edge = 0; edge < edgeCount; edge++)
            Lane(&edgeStates[edge].RestingPoint, 0) = reader.ReadInt64();
        CopyAllCosts(lane: 0);
        FindPotentials();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SelectLanes(double* allValues, int first, int lanes)
    {
        int vector = first / Doubles.Count;
        firstLane = first;
        laneCount = Math.Min(Doubles.Count, lanes - first);
        values = allValues + first;
        branches = allBranches.Start + (vector * nodeCount);
        edgeStates = allEdgeStates.Start + (vector * edgeCount);
        nodes = allNodes.Start + (vector * (nodeCount + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PointCost* PointCostsOf(int lane) => laneCosts[firstLane + lane].Points.Start;

    private bool SolveByFallback(int lane)
    {
        fallback.Start();
        return fallback.Solve(values + lane, lanes: 1);
    }

    /// <summary>Finds the tree's flows, and gives the water in play.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Doubles FindFlows()
    {
        ReadBreakpoints();
        var waterInPlay = FindSurpluses();

        // New costs can make an unlimited edge worth filling. It is given more than all the water there is, and the
        // pivots take that back.
        var infinity = new Doubles(double.PositiveInfinity);
        if (Vector.EqualsAny(waterInPlay, infinity))
        {
            unlimitedFlow = 2 * FindSurpluses(forUnlimited: Doubles.Zero);
            waterInPlay = FindSurpluses(forUnlimited: unlimitedFlow);
        }

        // A branch carries the surplus of all the nodes below it, away from them.
        var firstNode = nodes;
        var endNode = firstNode + nodeCount;
        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            var below = branch->Cut;
            var surplus = Doubles.Zero;
            for (var node = firstNode; node < endNode; node++)
            {
                surplus += ZeroUnless(NodeSet.HoldsFirst(below), node->Surplus);
                below = NodeSet.WithoutFirst(below);
            }

            var leadsIntoCut = NodeSet.Excludes(branch->Cut, branch->Tail);
            branch->Flow = NegateWhere(leadsIntoCut, surplus);
        }

        var isInUse = Vector.LessThan(Longs.Indices, new Longs(laneCount));
        tolerance = Vector.ConditionalSelect(isInUse, waterInPlay * DualSimplex.RelativeTolerance, infinity);
        return waterInPlay;
    }

    /// <summary>
    /// Reads each resting edge's flow and each branch's bounds. Idle lanes read breakpoints that do no harm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBreakpoints()
    {
        int* points = pointOffsets.Start;
        double* slots = values;
        var state = edgeStates;
        var endEdge = edges.Start + edgeCount;
        for (var edge = edges.Start; edge < endEdge; edge++)
        {
            double* flow = slots + edge->FlowOffset;
            for (int lane = 0; lane < Doubles.Count; lane++)
                flow[lane] = (slots + points[Lane(&state->RestingPoint, lane)])[lane];
            state++;
        }

        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            for (int lane = 0; lane < Doubles.Count; lane++)
            {
                int* segmentEnds = points + Lane(&branch->Point, lane);
                Lane(&branch->Low, lane) = (slots + segmentEnds[0])[lane];
                Lane(&branch->High, lane) = (slots + segmentEnds[1])[lane];
            }
        }
    }

    /// <summary>Finds what the resting edges leave at each node, and gives the water in play.</summary>
    /// <param name="forUnlimited">The flow to take for an unlimited edge that is full.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Doubles FindSurpluses(Doubles? forUnlimited = null)
    {
        var firstNode = nodes;
        var edge = edges.Start;
        double* slots = values;
        int* supplyOffset = supplyOffsets.Start;
        var waterInPlay = Doubles.Zero;

        // The first edges join each node to the ground.
        var endNode = firstNode + nodeCount;
        for (var node = firstNode; node < endNode; node++)
        {
            var supply = Vector.Load(slots + *supplyOffset);
            var flow = ReplaceInfinity(Vector.Load(slots + edge->FlowOffset), forUnlimited);
            node->Surplus = supply - flow;
            waterInPlay += Vector.Abs(supply) + Vector.Abs(flow);
            supplyOffset++;
            edge++;
        }

        var endEdge = edges.Start + edgeCount;
        for (; edge < endEdge; edge++)
        {
            var flow = ReplaceInfinity(Vector.Load(slots + edge->FlowOffset), forUnlimited);
            edge->TailIn(firstNode)->Surplus -= flow;
            edge->HeadIn(firstNode)->Surplus += flow;
            waterInPlay += Vector.Abs(flow);
        }

        return waterInPlay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles ReplaceInfinity(Doubles flow, Doubles? replacement)
    {
        if (replacement is not { } size)
            return flow;
        return Vector.ConditionalSelect(Vector.IsInfinity(flow), Vector.CopySign(size, flow), flow);
    }

    /// <summary>
    /// Puts the tree's flows beside the others, and gives the water in play, which is infinite if an unlimited edge is
    /// still full.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Doubles WriteFlows()
    {
        var firstEdge = edges.Start;
        double* slots = values;
        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            for (int lane = 0; lane < Doubles.Count; lane++)
            {
                // Adding 0 turns -0 into 0, as another lane's pivot might have done.
                double* flow = slots + firstEdge[Lane(&branch->Edge, lane)].FlowOffset;
                flow[lane] = Lane(&branch->Flow, lane) + 0.0;
            }
        }

        var waterInPlay = Doubles.Zero;
        var endEdge = firstEdge + edgeCount;
        for (var edge = firstEdge; edge < endEdge; edge++)
            waterInPlay += Vector.Abs(Vector.Load(slots + edge->FlowOffset));
        return waterInPlay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RestAt(long edge, int lane, long point, PointCost* pointCosts)
    {
        var state = edgeStates + edge;
        Lane(&state->RestingPoint, lane) = point;
        Lane(&state->Up, lane) = pointCosts[point].Up;
        Lane(&state->Down, lane) = pointCosts[point].Down;
    }

    /// <summary>Gives a branch to an edge, in the segment that begins at a breakpoint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(Branch* branch, int lane, long edge, long point, long cut, PointCost* pointCosts)
    {
        // It has the costs of going past its segment's ends, so that it can replace itself.
        var state = edgeStates + edge;
        var segmentEnds = pointCosts + point;
        Lane(&state->RestingPoint, lane) = FlowGraph.InTree;
        Lane(&state->Up, lane) = segmentEnds[1].Up;
        Lane(&state->Down, lane) = segmentEnds[0].Down;

        Lane(&branch->Edge, lane) = edge;
        Lane(&branch->Point, lane) = point;
        Lane(&branch->Cost, lane) = segmentEnds[0].Up;
        Lane(&branch->Cut, lane) = cut;
        Lane(&branch->Tail, lane) = NodeSet.Of(edges.Start[edge].Tail);
    }
}
