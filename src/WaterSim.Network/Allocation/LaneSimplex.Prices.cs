using System.Numerics;
using System.Runtime.CompilerServices;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

// Makes the trees dual feasible: at the start of a replication, and whenever a cost has changed.
internal sealed unsafe partial class LaneSimplex
{
    private readonly CostTable costs;
    private readonly Prices[] prices;
    private readonly (int Edge, long Cut)[] firstTree;
    private readonly int[] varyingEdges;
    private bool isCold = true;

    public void Start()
    {
        isCold = true;
        foreach (var own in prices)
            own.Scale = 0;
    }

    public void Save(BinaryWriter writer)
    {
        if (!prices[0].Save(writer))
            return;
        foreach (ref var branch in allBranches.Span[..ground])
        {
            writer.Write(branch.Edge[0]);
            writer.Write(branch.Point[0]);
            writer.Write(branch.Cut[0]);
        }

        foreach (ref var edge in allEdges.Span[..edgeCount])
            writer.Write(edge.Rest[0]);
    }

    public void Restore(BinaryReader reader)
    {
        isCold = !prices[0].Restore(reader);
        if (isCold)
            return;
        TurnTo(null, 0, 1);
        for (int i = 0; i < ground; i++)
            Enter(
                branches + i,
                0,
                reader.ReadInt64(),
                reader.ReadInt64(),
                reader.ReadInt64(),
                prices[0].PointCosts.Start
            );
        for (int edge = 0; edge < edgeCount; edge++)
            In(&edges[edge].Rest, 0) = reader.ReadInt64();
        ReadCosts(0);
        FindPotentials();
    }

    /// <summary>
    /// Edges that join the nodes to the ground, each with the bits of the nodes below it. Too few if some node has no
    /// way there.
    /// </summary>
    private static (int Edge, long Cut)[] SpanningTree(FlowGraph graph)
    {
        List<(int Node, int Edge, int Parent)> reached = [(graph.Ground, -1, -1)];
        for (int next = 0; next < reached.Count; next++)
        {
            foreach (var (number, edge) in graph.Edges.Index().Where(edge => edge.Item.Slopes.Count > 0))
            {
                int other =
                    edge.Tail == reached[next].Node ? edge.Head
                    : edge.Head == reached[next].Node ? edge.Tail
                    : graph.Ground;
                if (!reached.Exists(known => known.Node == other))
                    reached.Add((other, number, next));
            }
        }

        long[] cuts = new long[reached.Count];
        for (int i = reached.Count - 1; i > 0; i--)
            cuts[reached[i].Parent] |= cuts[i] |= long.MinValue >>> reached[i].Node;
        return [.. reached.Select(node => node.Edge).Zip(cuts).Skip(1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice()
    {
        bool hasChanged = false;
        for (int lane = 0; lane < laneCount; lane++)
        {
            var own = prices[firstLane + lane];
            double scale = own.Scale;
            if (!costs.Update(own, values + lane))
                continue;
            if (isCold)
                PlantTree(lane);
            if (own.Scale == scale)
                ReadVaryingCosts(lane);
            else
                ReadCosts(lane);
            hasChanged = true;
        }

        if (!hasChanged)
            return;
        FindPotentials();
        SettleEdges();
    }

    /// <summary>
    /// Moves each resting edge that would gain by it to the breakpoint that suits the new potentials.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SettleEdges()
    {
        var at = nodes;
        var state = edges;
        for (LabelledEdge* edge = ends.Start, last = edge + edgeCount; edge < last; edge++, state++)
        {
            var drop = edge->TailIn(at)->Potential - edge->HeadIn(at)->Potential;
            var gains = (state->Up - drop) | (state->Down + drop);
            if (!Vector.LessThanAny(gains, Longs.Zero))
                continue;
            for (int lane = 0; lane < laneCount; lane++)
            {
                long* pointCosts = prices[firstLane + lane].PointCosts.Start;
                if (gains[lane] < 0)
                    RestAt(
                        state - edges,
                        lane,
                        CostTable.Settle(pointCosts, (int)In(&state->Rest, lane), drop[lane]),
                        pointCosts
                    );
            }
        }
    }

    private void PlantTree(int lane)
    {
        for (int edge = 0; edge < edgeCount; edge++)
            In(&edges[edge].Rest, lane) = costs.FirstFinitePoint(edge);
        for (int i = 0; i < ground; i++)
            Enter(
                branches + i,
                lane,
                firstTree[i].Edge,
                costs.FirstPoints[firstTree[i].Edge],
                firstTree[i].Cut,
                prices[firstLane + lane].PointCosts.Start
            );
    }

    /// <summary>Copies a lane's costs to its edges and branches.</summary>
    private void ReadCosts(int lane)
    {
        long* pointCosts = prices[firstLane + lane].PointCosts.Start;
        for (int edge = 0; edge < edgeCount; edge++)
            RestAt(edge, lane, In(&edges[edge].Rest, lane), pointCosts);
        for (Branch* branch = branches, last = branch + ground; branch < last; branch++)
        {
            var state = edges + In(&branch->Edge, lane);
            long* segment = pointCosts + (2 * In(&branch->Point, lane));
            (In(&branch->Cost, lane), In(&state->Down, lane), In(&state->Up, lane)) = (
                segment[0],
                segment[1],
                segment[2]
            );
        }
    }

    /// <summary>
    /// Copies those that can have changed. An edge whose cost varies has one segment, so in the tree it is barred both
    /// ways as before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadVaryingCosts(int lane)
    {
        long* pointCosts = prices[firstLane + lane].PointCosts.Start;
        foreach (int edge in varyingEdges)
            RestAt(edge, lane, In(&edges[edge].Rest, lane), pointCosts);
        for (Branch* branch = branches, last = branch + ground; branch < last; branch++)
            In(&branch->Cost, lane) = pointCosts[2 * In(&branch->Point, lane)];
    }

    /// <summary>A node's potential is the cost of its way down the tree to the ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPotentials()
    {
        var end = nodes + ground;
        for (var node = nodes; node < end; node++)
            node->Potential = Longs.Zero;
        for (Branch* branch = branches, last = branch + ground; branch < last; branch++)
        {
            var (below, isReversed) = (branch->Cut, Lacks(branch->Cut, branch->Tail));
            var cost = (branch->Cost ^ isReversed) - isReversed;
            for (var node = nodes; node < end; node++, below += below)
                node->Potential += cost & Vector.LessThan(below, Longs.Zero);
        }
    }
}
