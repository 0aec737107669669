using System.Runtime.CompilerServices;
using static WaterSim.Network.Allocation.HalfEdge;

namespace WaterSim.Network.Allocation;

// One pivot. "The subtree" is the node "top", whose flow to its parent is out of bounds, and all below it. "isShort" is
// 1 if the subtree needs water, and 0 if it has too much.
internal sealed unsafe partial class DualSimplex
{
    /// <summary>
    /// Rests the edge above <paramref name="top"/> at the bound that it broke, and joins the subtree to the rest by the
    /// cheapest edge that can take the difference. Cheaper segments that are too short are filled on the way. False if
    /// the edges that leave the subtree cannot take it all.
    /// </summary>
    /// <param name="amount">How far the flow is out of bounds.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pivot(int top, int isShort, double amount)
    {
        var work = nodeWork.Start;
        var nodes = tree;
        int* subtree = subtreeNodes.Start;
        int size = nodes[top].Size;
        MarkSubtree(top, size, nodes, work, subtree);

        // Times an amount, this gives the flow out of the subtree.
        double outward = Branchless.RealSign(isShort);
        RestAt(EdgeOf(nodes[top].Half), nodes[top].ViolatedPoint(isShort));
        AddAlongPath(nodes[top].Parent, ground, -outward * amount, -size);

        // The entering half-edge leads out of the subtree. Its segment runs from where it rests, near, to far.
        int entering;
        int near;
        int far;
        long potentialShift = 0;
        while (true)
        {
            entering = CheapestHalfOut(size, isShort, out long reducedCost);
            if (reducedCost >= CostTable.MinForbidden)
            {
                if (amount > FlowProblem.Rounding * waterInPlay)
                    return FailInSubtree(size, isShort, amount);

                // Only rounding is left over. The subtree floats, on its top's own edge to the ground.
                entering = Forward(top);
                amount = 0;
                near = restingPoints[top];
                far = near;
                break;
            }

            potentialShift = reducedCost;
            near = restingPoints[EdgeOf(entering)];
            far = NextPoint(near, along: ReverseIf(isShort, entering));
            double length = Math.Abs(FlowAt(far) - FlowAt(near));
            if (length >= amount - tolerance)
                break;

            RestAt(EdgeOf(entering), far);
            if (length > 0)
            {
                AddAlongPath(StartOf(entering), top, -outward * length, 0);
                AddAlongPath(EndOf(entering), ground, outward * length, 0);
                amount -= length;
            }
        }

        ShiftAndUnmarkSubtree(potentialShift * Branchless.Sign(isShort), size, nodes, work, subtree);
        restingPoints[EdgeOf(entering)] = FlowGraph.InTree;
        AddAlongPath(EndOf(entering), ground, outward * amount, size);

        var (lowPoint, highPoint) = Branchless.SwapIf(isShort, near, far);
        double enteringFlow = Along(entering, FlowAt(near)) + (outward * amount);
        Regraft(top, entering, lowPoint, highPoint, enteringFlow, moved: outward * amount);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MarkSubtree(int top, int size, TreeNode* nodes, NodeWork* work, int* subtree)
    {
        int node = top;
        for (int i = 0; i < size; i++)
        {
            subtree[i] = node;
            work[node].SubtreeIndex = i;
            work[node].Barrier = CostTable.Forbidden;
            node = nodes[node].Next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ShiftAndUnmarkSubtree(long shift, int size, TreeNode* nodes, NodeWork* work, int* subtree)
    {
        for (int i = 0; i < size; i++)
        {
            nodes[subtree[i]].Potential += shift;
            work[subtree[i]].Barrier = 0;
        }
    }

    /// <summary>The breakpoint that an edge comes to next, as water is sent along one of its halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextPoint(int point, int along) => point + Branchless.Sign(DirectionOf(along));

    /// <summary>
    /// The half-edge out of the subtree along which water can leave, or against which it can arrive, at the least
    /// reduced cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CheapestHalfOut(int size, int isShort, out long reducedCost)
    {
        var work = nodeWork.Start;
        var nodes = tree;
        long* costAlong = halfCosts;
        long outward = Branchless.Sign(isShort);

        // Of the halves seen so far, best is the first that has the least reduced cost.
        long least = CostTable.Forbidden;
        long best = 0;
        for (int i = 0; i < size; i++)
        {
            int node = subtreeNodes.Start[i];
            long potential = nodes[node].Potential;
            var end = neighbours.Start + work[node].EndNeighbour;
            for (var next = neighbours.Start + work[node].FirstNeighbour; next < end; next++)
            {
                long rise = outward * (nodes[next->Node].Potential - potential);
                long cost = costAlong[ReverseIf(isShort, next->Half)] + rise + work[next->Node].Barrier;
                long change = cost - least;
                long isCheaper = Branchless.MaskIfNegative(change);
                least += change & isCheaper;
                best = Branchless.Select(isCheaper, next->Half, best);
            }
        }

        reducedCost = least;
        return (int)best;
    }

    /// <summary>
    /// Hangs the subtree from a new half-edge. On the path from that half's start up to the old top, each node becomes
    /// the parent of its old parent.
    /// </summary>
    /// <param name="flow">The flow along the half, between <paramref name="lowPoint"/> and the high one.</param>
    /// <param name="moved">The flow that is turned out of the subtree by the new way.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regraft(int top, int half, int lowPoint, int highPoint, double flow, double moved)
    {
        var work = nodeWork.Start;
        var nodes = tree;
        int* subtree = subtreeNodes.Start;
        int size = nodes[top].Size;
        int parent = EndOf(half);
        int node = StartOf(half);

        // Take the subtree out of the preorder. It goes back in straight after its new parent.
        Thread(nodes, nodes[top].Previous, nodes[subtree[size - 1]].Next);
        int last = parent;
        int following = nodes[parent].Next;

        // Each turn begins with the parameters describing node's new way to its new parent. The old subtree of the
        // node before it, from placedStart to placedEnd in the old preorder, is threaded already and ends at last.
        int placedStart = work[node].SubtreeIndex + nodes[node].Size;
        int placedEnd = placedStart;
        while (true)
        {
            var place = nodes + node;
            var at = work + node;

            // Thread its old subtree, but for the part that is placed.
            int start = at->SubtreeIndex;
            int end = start + place->Size;
            Thread(nodes, last, node);
            last = subtree[placedStart - 1];
            if (placedEnd < end)
            {
                Thread(nodes, last, subtree[placedEnd]);
                last = subtree[end - 1];
            }

            // It takes the new way, and its old way, reversed, passes to its old parent.
            place->Size = size - (placedEnd - placedStart);
            at->Low = Along(half, FlowAt(lowPoint));
            at->High = Along(half, FlowAt(highPoint));

            double oldFlow = at->Flow;
            at->Flow = flow;
            flow = moved - oldFlow;

            int oldHalf = place->Half;
            place->Half = half;
            half = Reverse(oldHalf);

            int oldLowPoint = place->LowPoint;
            int oldHighPoint = place->HighPoint;
            place->LowPoint = lowPoint;
            place->HighPoint = highPoint;
            lowPoint = oldHighPoint;
            highPoint = oldLowPoint;

            int oldParent = place->Parent;
            place->Parent = parent;
            QueueIfOutOfBounds(node, at);
            if (node == top)
                break;

            parent = node;
            node = oldParent;
            placedStart = start;
            placedEnd = end;
        }

        Thread(nodes, last, following);
    }

    /// <summary>Makes two nodes neighbours in the preorder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Thread(TreeNode* nodes, int first, int second)
    {
        nodes[first].Next = second;
        nodes[second].Previous = first;
    }

    /// <summary>Adds to the flow and the size of each node from one up to, but not including, an ancestor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddAlongPath(int node, int ancestor, double flow, int size)
    {
        while (node != ancestor)
        {
            var at = nodeWork.Start + node;
            at->Flow += flow;
            tree[node].Size += size;
            QueueIfOutOfBounds(node, at);
            node = tree[node].Parent;
        }
    }

    // The node is always written to the ring's spare place, and stays only if the end moves past it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void QueueIfOutOfBounds(int node, NodeWork* at)
    {
        int isViolated = Branchless.Bit(Violation(at->Flow, at->Low, at->High) > tolerance);
        int isAdded = isViolated & ~at->IsQueued;
        queue.Start[queueEnd & queueMask] = node;
        queueEnd += isAdded;
        at->IsQueued |= isAdded;
    }

    /// <summary>
    /// Blames the subtree's node with the most supply, or with the least if it is short. Gives false.
    /// </summary>
    private bool FailInSubtree(int size, int isShort, double amount)
    {
        int culprit = subtreeNodes.Start[0];
        foreach (int node in subtreeNodes.Span[..size])
        {
            nodeWork.Start[node].Barrier = 0;
            double extraSupply = values[supplyOffsets.Start[node]] - values[supplyOffsets.Start[culprit]];
            if (Branchless.RealSign(isShort) * extraSupply > 0)
                culprit = node;
        }

        var place = graph.Nodes[culprit].Place;
        if (isShort == 1)
            explainFailure = when => AllocationFaults.Shortage(place, amount, when);
        else
            explainFailure = when => AllocationFaults.Surplus(place, amount, when);
        return false;
    }
}
