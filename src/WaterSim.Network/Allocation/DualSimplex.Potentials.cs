using System.Runtime.CompilerServices;
using static WaterSim.Network.Allocation.HalfEdge;

namespace WaterSim.Network.Allocation;

// Makes a basis dual feasible: at the start of a replication, and whenever a cost has changed.
internal sealed unsafe partial class DualSimplex
{
    /// <summary>
    /// Whether some cycle of unlimited edges has a negative cost in a lane. <see cref="ExplainFailure"/> then names it.
    /// </summary>
    public bool HasNegativeCycle(double* lane)
    {
        Start();
        SelectLane(bases[0], lane);
        return !MakeDualFeasible(bases[0].Costs);
    }

    /// <summary>False if some cycle of unlimited edges has a negative cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MakeDualFeasible(LaneCosts costs)
    {
        if (costs.AreSet && !costTable.HasVaryingCosts)
            return true;
        return Reprice(costs);
    }

    private bool Reprice(LaneCosts costs)
    {
        double oldScale = costs.Scale;
        if (!costTable.Update(costs, values))
            return true;

        // At another scale, the potentials of floating nodes would mean nothing.
        if (costs.Scale == oldScale && TryKeepTree())
            return true;
        return StartAfresh();
    }

    /// <summary>
    /// Recomputes the potentials, and moves each resting edge to suit them. False if one would have to move without
    /// end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryKeepTree()
    {
        // In preorder, a node's parent is done before it.
        var nodes = tree;
        for (int node = nodes[ground].Next; node != ground; node = nodes[node].Next)
        {
            var place = nodes + node;
            if (!place->IsFloating)
            {
                place->Potential = nodes[place->Parent].Potential + pointCosts[place->LowPoint].Along(place->Half);
                continue;
            }

            // It keeps its potential, and its edge to the ground, which has its number, moves instead.
            int point = BestPoint(edge: node, place->LowPoint);
            if (costTable.IsInfinite(point))
                return false;
            place->LowPoint = point;
            place->HighPoint = point;
        }

        for (int edge = 0; edge < edgeCount; edge++)
        {
            // An edge in the tree is forbidden both ways, so it never seems out of place.
            int point = restingPoints[edge];
            long drop = nodes[edges.Start[edge].Tail].Potential - nodes[edges.Start[edge].Head].Potential;
            long up = pointCosts[point].Up;
            long down = pointCosts[point].Down;
            halfCosts[Forward(edge)] = up;
            halfCosts[Backward(edge)] = down;
            if (!Branchless.IsEitherNegative(up - drop, down + drop))
                continue;

            point = BestPoint(edge, point);
            if (costTable.IsInfinite(point))
                return false;
            RestAt(edge, point);
        }

        return true;
    }

    /// <summary>The breakpoint from which an edge gains nothing by moving either way.</summary>
    private int BestPoint(int edge, int from)
    {
        long drop = tree[edges.Start[edge].Tail].Potential - tree[edges.Start[edge].Head].Potential;
        return CostTable.BestPoint(pointCosts, from, drop);
    }

    /// <summary>Floats every node, at potentials that leave no unlimited edge worth filling.</summary>
    private bool StartAfresh()
    {
        if (!FindFirstPotentials())
            return false;

        long groundPotential = tree[ground].Potential;
        for (int node = 0; node <= ground; node++)
        {
            tree[node] = new TreeNode
            {
                Potential = tree[node].Potential - groundPotential,
                Parent = ground,
                Half = Forward(node),
                Size = 1,
                Next = node == ground ? 0 : node + 1,
                Previous = node == 0 ? ground : node - 1,
            };
        }

        for (int edge = 0; edge < edgeCount; edge++)
            RestAt(edge, BestPoint(edge, costTable.FirstFinitePoint(edge)));

        for (int node = 0; node < ground; node++)
        {
            tree[node].LowPoint = restingPoints[node];
            tree[node].HighPoint = restingPoints[node];
            restingPoints[node] = FlowGraph.InTree;
        }

        return true;
    }

    // Bellman and Ford's method on the unlimited halves. Each node's Half is the one that last lowered it.
    private bool FindFirstPotentials()
    {
        const int None = -1;

        for (int node = 0; node <= ground; node++)
            tree[node].Potential = 0;

        int lastLowered = None;
        for (int round = 0; round <= ground + 1; round++)
        {
            lastLowered = None;
            for (int half = 0; half < 2 * edgeCount; half++)
            {
                int edge = EdgeOf(half);
                int limit = IsForward(half) ? costTable.LastPoint(edge) : costTable.FirstPoint(edge);
                if (!costTable.IsInfinite(limit))
                    continue;

                // The unlimited segment's cost is minus that of coming back from its far end.
                long potential = tree[EndOf(half)].Potential - pointCosts[limit].Along(Reverse(half));
                int node = StartOf(half);
                if (potential >= tree[node].Potential)
                    continue;

                tree[node].Potential = potential;
                tree[node].Half = half;
                lastLowered = node;

                // Only a negative cycle can take it so low, and more rounds might overflow.
                if (potential < -CostTable.Forbidden)
                    return FailOnCycle(node);
            }

            if (lastLowered == None)
                return true;
        }

        return FailOnCycle(lastLowered);
    }

    /// <summary>Blames the negative cycle that a node's halves lead to. Gives false.</summary>
    private bool FailOnCycle(int node)
    {
        // As many moves as there are nodes must end on the cycle.
        for (int i = 0; i <= ground; i++)
            node = EndOf(tree[node].Half);

        List<ElementName> places = [];
        int start = node;
        do
        {
            int half = tree[node].Half;
            var segments = graph.Edges[EdgeOf(half)].Curve.Segments;
            var unlimited = IsForward(half) ? segments[^1] : segments[0];
            places.AddRange(unlimited.Places());
            node = EndOf(half);
        } while (node != start);

        explainFailure = when => AllocationFaults.NegativeCycle(places, when);
        return false;
    }
}
