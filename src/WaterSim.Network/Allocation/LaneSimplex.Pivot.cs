using System.Numerics;
using System.Runtime.CompilerServices;
using static WaterSim.Network.Allocation.LaneMasks;
using Doubles = System.Numerics.Vector<double>;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

// One pivot in every lane that needs it. In a lane that does not, the cut is empty and no edge enters, so the same
// arithmetic changes nothing.
internal sealed unsafe partial class LaneSimplex
{
    /// <summary>
    /// In each lane, replaces the branch that is furthest out of bounds by the cheapest edge across its cut. False if
    /// no lane has such a branch.
    /// </summary>
    /// <param name="mayEnter">False makes every lane that still has one give up.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pivot(bool mayEnter)
    {
        var leaving = FindWorstBranch();
        var cut = leaving.Cut;
        if (cut == Longs.Zero)
            return false;

        // The nodes below the branch are short if it is under its bound and leads away from them, or over it and leads
        // to them.
        var isUnder = IsEven(leaving.Code);
        var leadsIntoCut = NodeSet.Excludes(cut, leaving.Tail);
        var isShort = isUnder ^ leadsIntoCut;

        var (entering, reducedCost) = CheapestAcross(cut, isShort, limit: mayEnter ? CostTable.MinForbidden : 0);
        var hasNoEntering = IsZero(entering);
        var givesUp = Vector.AndNot(hasNoEntering, IsZero(cut));
        tolerance = Vector.ConditionalSelect(givesUp, new Doubles(double.PositiveInfinity), tolerance);
        ShiftCutOffPotentials(ZeroWhere(hasNoEntering, NegateWhere(isShort, reducedCost)));

        var surplusSide = NodeSet.ComplementWhere(isShort, cut);
        var from = entering & surplusSide;
        var to = Vector.AndNot(entering, surplusSide);
        SendRoundCycle(from, to, cut, leaving.Violation);

        var exchange = new Exchange
        {
            Leaving = leaving.Code,
            Entering = entering,
            Cut = cut,
            SurplusSide = surplusSide,
            Amount = leaving.Violation,
        };
        ExchangeEdges(&exchange);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WorstBranch FindWorstBranch()
    {
        var worst = new WorstBranch { Violation = tolerance };
        var twiceNumber = Longs.Zero;
        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            var over = branch->Flow - branch->High;
            var under = branch->Low - branch->Flow;
            var violation = Vector.MaxNative(over, under);
            var isWorst = Vector.GreaterThan(violation, worst.Violation);
            worst.Violation = Vector.MaxNative(violation, worst.Violation);

            var code = IncrementWhere(Vector.GreaterThan(over, under), twiceNumber);
            worst.Code = Vector.ConditionalSelect(isWorst, code, worst.Code);
            worst.Cut = Vector.ConditionalSelect(isWorst, branch->Cut, worst.Cut);
            worst.Tail = Vector.ConditionalSelect(isWorst, branch->Tail, worst.Tail);
            twiceNumber += new Longs(2);
        }

        return worst;
    }

    /// <summary>
    /// The label of the edge across a cut that can take water off the side that has too much at the least reduced cost,
    /// and that cost. The label is 0 if none is under the limit. Also marks the nodes that are cut off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Longs Label, Longs Cost) CheapestAcross(Longs cut, Longs isShort, long limit)
    {
        // An edge that does not cross the cut the right way is forbidden through the costs at its ends. So the loops
        // need no test, and only one minimum has to wait for the edge before.
        var firstNode = nodes;
        var state = edgeStates;
        var edge = edges.Start;
        var forbidden = new Longs(CostTable.Forbidden);
        var costFromGround = ZeroWhere(isShort, forbidden);
        var costToGround = ZeroUnless(isShort, forbidden);

        // Of the edges seen so far, best is the first that has the least reduced cost.
        var best = Longs.Zero;
        var least = new Longs(limit);

        // The first edges join each node to the ground.
        var ground = firstNode + nodeCount;
        for (var node = firstNode; node < ground; node++)
        {
            var isCutOff = NodeSet.HoldsFirst(cut);
            node->IsCutOff = isCutOff;
            var hasSurplus = isCutOff ^ isShort;
            var costFrom = ZeroWhere(hasSurplus, forbidden) - node->Potential;
            node->CostFrom = costFrom;
            var costTo = ZeroUnless(hasSurplus, forbidden) + node->Potential;
            node->CostTo = costTo;

            var cost = Vector.Min(state->Up + costFrom + costToGround, state->Down + costFromGround + costTo);
            best = Vector.ConditionalSelect(Vector.GreaterThan(least, cost), new Longs(edge->Label), best);
            least = Vector.Min(least, cost);

            edge++;
            state++;
            cut = NodeSet.WithoutFirst(cut);
        }

        ground->CostFrom = costFromGround;
        ground->CostTo = costToGround;
        var endEdge = edges.Start + edgeCount;
        for (; edge < endEdge; edge++)
        {
            var tail = edge->TailIn(firstNode);
            var head = edge->HeadIn(firstNode);
            var cost = Vector.Min(
                state->Up + tail->CostFrom + head->CostTo,
                state->Down + head->CostFrom + tail->CostTo
            );
            best = Vector.ConditionalSelect(Vector.GreaterThan(least, cost), new Longs(edge->Label), best);
            least = Vector.Min(least, cost);
            state++;
        }

        return (best, least);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ShiftCutOffPotentials(Longs shift)
    {
        var endNode = nodes + nodeCount;
        for (var node = nodes; node < endNode; node++)
            node->Potential += ZeroUnless(node->IsCutOff, shift);
    }

    /// <summary>
    /// Water goes along the entering edge, from one node to another, and comes back through the tree. Each branch on
    /// that way gains or loses the nodes that were cut off.
    /// </summary>
    /// <param name="from">
    /// The set of the first node alone, which is empty for the ground; and so for the second.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendRoundCycle(Longs from, Longs to, Longs cut, Doubles amount)
    {
        var back = -amount;
        var endBranch = branches + nodeCount;
        for (var branch = branches; branch < endBranch; branch++)
        {
            // A branch is on the way if it has just one of the two nodes below it.
            var below = branch->Cut;
            var excludesFrom = NodeSet.Excludes(below, from);
            var isOnWay = excludesFrom ^ NodeSet.Excludes(below, to);

            // Its flow rises if its tail is on the side from which the water comes back, and falls otherwise.
            var rises = excludesFrom ^ NodeSet.Excludes(below, branch->Tail);
            branch->Flow += ZeroUnless(isOnWay, NegateWhere(rises, back));
            branch->Cut = NodeSet.Toggle(below, ZeroUnless(isOnWay, cut));
        }
    }

    /// <summary>The one part of a pivot that goes lane by lane, since each lane writes to other edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExchangeEdges(Exchange* exchange)
    {
        // One bit for each lane that pivots.
        uint pending = 0;
        for (int lane = 0; lane < Longs.Count; lane++)
            pending |= (uint)Branchless.Bit(Lane(&exchange->Entering, lane) != 0) << lane;

        while (pending != 0)
        {
            ExchangeInLane(exchange, lane: BitOperations.TrailingZeroCount(pending));
            pending = Branchless.WithoutLowestBit(pending);
        }
    }

    /// <summary>Rests the leaving edge at the bound that it broke, and gives its branch to the entering edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ExchangeInLane(Exchange* exchange, int lane)
    {
        double* own = values + lane;
        var pointCosts = PointCostsOf(lane);

        long code = Lane(&exchange->Leaving, lane);
        var branch = branches + WorstBranch.NumberIn(code);
        long leaving = Lane(&branch->Edge, lane);
        long brokenBound = Lane(&branch->Point, lane) + WorstBranch.IsOverBit(code);
        RestAt(leaving, lane, brokenBound, pointCosts);
        own[edges.Start[leaving].FlowOffset] = own[pointOffsets.Start[brokenBound]];

        // The entering edge's flow falls, into the segment below, if its tail is on the side that is short.
        long entering = LabelledEdge.NumberIn(Lane(&exchange->Entering, lane));
        long restingPoint = Lane(&edgeStates[entering].RestingPoint, lane);
        long falls = NodeSet.ExcludesBit(Lane(&exchange->SurplusSide, lane), edges.Start[entering].Tail);
        long point = restingPoint - falls;
        double flow = own[pointOffsets.Start[restingPoint]];
        if (double.IsInfinity(flow))
            flow = Math.CopySign(unlimitedFlow[lane], flow);

        Enter(branch, lane, entering, point, Lane(&exchange->Cut, lane), pointCosts);
        Lane(&branch->Flow, lane) = flow + (Branchless.Sign((int)falls) * Lane(&exchange->Amount, lane));
        Lane(&branch->Low, lane) = own[pointOffsets.Start[point]];
        Lane(&branch->High, lane) = own[pointOffsets.Start[point + 1]];
    }
}
