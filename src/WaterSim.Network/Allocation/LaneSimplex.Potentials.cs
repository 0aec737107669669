using System.Numerics;
using System.Runtime.CompilerServices;
using static WaterSim.Network.Allocation.LaneMasks;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

// Makes the trees dual feasible: at the start of a replication, and whenever a cost has changed.
internal sealed unsafe partial class LaneSimplex
{
    /// <summary>
    /// Edges that join the nodes to the ground, found breadth first, each with the set of the nodes below it. Too few
    /// if some node has no way there.
    /// </summary>
    private static (int Edge, long Cut)[] SpanningTree(FlowGraph graph)
    {
        const int None = -1;

        // A parent is a position in this list.
        List<(int Node, int Edge, int Parent)> reached = [(graph.Ground, None, None)];
        for (int next = 0; next < reached.Count; next++)
        {
            int node = reached[next].Node;
            foreach (var (number, edge) in graph.Edges.Index())
            {
                bool leadsOn = edge.Slopes.Count > 0 && (edge.Tail == node || edge.Head == node);
                int other = edge.Tail == node ? edge.Head : edge.Tail;
                if (leadsOn && !reached.Exists(known => known.Node == other))
                    reached.Add((other, number, next));
            }
        }

        long[] cuts = new long[reached.Count];
        for (int i = reached.Count - 1; i > 0; i--)
        {
            cuts[i] |= NodeSet.Of(reached[i].Node);
            cuts[reached[i].Parent] |= cuts[i];
        }

        return [.. reached.Select(node => node.Edge).Zip(cuts).Skip(1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeDualFeasible()
    {
        bool hasChanged = false;
        for (int lane = 0; lane < laneCount; lane++)
        {
            var costs = laneCosts[firstLane + lane];
            double oldScale = costs.Scale;
            if (!costTable.Update(costs, values + lane))
                continue;

            if (!hasTrees)
                StartFromFirstTree(lane);
            if (costs.Scale == oldScale)
                CopyVaryingCosts(lane);
            else
                CopyAllCosts(lane);
            hasChanged = true;
        }

        if (!hasChanged)
            return;
        FindPotentials();
        MoveRestingEdges();
    }

    private void StartFromFirstTree(int lane)
    {
        for (int edge = 0; edge < edgeCount; edge++)
            Lane(&edgeStates[edge].RestingPoint, lane) = costTable.FirstFinitePoint(edge);

        for (int i = 0; i < nodeCount; i++)
        {
            var (edge, cut) = firstTree[i];
            Enter(branches + i, lane, edge, costTable.FirstPoint(edge), cut, PointCostsOf(lane));
        }
    }

    /// <summary>Copies a lane's costs to its edges and branches.</summary>
    private void CopyAllCosts(int lane)
    {
        var pointCosts = PointCostsOf(lane);
        for (int edge = 0; edge < edgeCount; edge++)
            RestAt(edge, lane, Lane(&edgeStates[edge].RestingPoint, lane), pointCosts);

        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            var state = edgeStates + Lane(&branch->Edge, lane);
            var segmentEnds = pointCosts + Lane(&branch->Point, lane);
            Lane(&branch->Cost, lane) = segmentEnds[0].Up;
            Lane(&state->Down, lane) = segmentEnds[0].Down;
            Lane(&state->Up, lane) = segmentEnds[1].Up;
        }
    }

    /// <summary>
    /// Copies those that can have changed. An edge whose cost varies has one segment, so in the tree it stays forbidden
    /// both ways.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyVaryingCosts(int lane)
    {
        var pointCosts = PointCostsOf(lane);
        foreach (int edge in varyingEdges)
            RestAt(edge, lane, Lane(&edgeStates[edge].RestingPoint, lane), pointCosts);

        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
            Lane(&branch->Cost, lane) = pointCosts[Lane(&branch->Point, lane)].Up;
    }

    /// <summary>
    /// A node's potential is the cost of its way to the ground: that of each branch which it is below.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPotentials()
    {
        var endNode = nodes + nodeCount;
        for (var node = nodes; node < endNode; node++)
            node->Potential = Longs.Zero;

        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            var below = branch->Cut;
            var leadsIntoCut = NodeSet.Excludes(below, branch->Tail);
            var costToGround = NegateWhere(leadsIntoCut, branch->Cost);
            for (var node = nodes; node < endNode; node++)
            {
                node->Potential += ZeroUnless(NodeSet.HoldsFirst(below), costToGround);
                below = NodeSet.WithoutFirst(below);
            }
        }
    }

    /// <summary>
    /// Moves each resting edge that would gain by it to the breakpoint that suits the new potentials.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveRestingEdges()
    {
        var firstNode = nodes;
        var state = edgeStates;
        var endEdge = edges.Start + edgeCount;
        for (var edge = edges.Start; edge < endEdge; edge++)
        {
            var drop = edge->TailIn(firstNode)->Potential - edge->HeadIn(firstNode)->Potential;

            // This has the sign bit of either reduced cost.
            var negativeIfGains = (state->Up - drop) | (state->Down + drop);
            if (Vector.LessThanAny(negativeIfGains, Longs.Zero))
                MoveWhereItGains(state, drop, negativeIfGains);
            state++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveWhereItGains(EdgeState* state, Longs drop, Longs negativeIfGains)
    {
        for (int lane = 0; lane < laneCount; lane++)
        {
            if (negativeIfGains[lane] >= 0)
                continue;
            var pointCosts = PointCostsOf(lane);
            int point = CostTable.BestPoint(pointCosts, (int)Lane(&state->RestingPoint, lane), drop[lane]);
            RestAt(edge: state - edgeStates, lane, point, pointCosts);
        }
    }
}
