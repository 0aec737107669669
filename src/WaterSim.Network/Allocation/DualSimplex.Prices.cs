using System.Runtime.CompilerServices;

namespace WaterSim.Network.Allocation;

// Makes a basis dual feasible: at the start of a replication, and whenever a cost has changed.
internal sealed unsafe partial class DualSimplex
{
    private readonly CostTable costs;

    public void Start()
    {
        foreach (var basis in bases)
            basis.Prices.Scale = 0;
    }

    public void Save(BinaryWriter writer) => bases[0].Save(writer);

    public void Restore(BinaryReader reader) => bases[0].Restore(reader);

    /// <summary>
    /// Whether some loop of unlimited edges has a negative cost in a lane. <see cref="Fault"/> then names it.
    /// </summary>
    public bool HasEndlessLoop(double* lane)
    {
        Start();
        return !Price(bases[0], lane);
    }

    /// <summary>
    /// Turns to a lane and brings its prices up to date. False if some loop of unlimited edges has a negative cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Price(Basis basis, double* lane)
    {
        values = lane;
        tree = basis.Tree.Start;
        rest = basis.Rest.Start;
        halfCosts = basis.HalfCosts.Start;
        pointCosts = basis.Prices.PointCosts.Start;
        return (basis.Prices.Scale != 0 && costs.Varying.Length == 0) || Reprice(basis);
    }

    private bool Reprice(Basis basis)
    {
        double scale = basis.Prices.Scale;
        if (!costs.Update(basis.Prices, values))
            return true;
        return (basis.Prices.Scale == scale && KeepTree()) || StartAfresh();
    }

    /// <summary>
    /// Recomputes the potentials, and moves each resting edge to suit them. False if one would have to move without
    /// end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepTree()
    {
        var branches = tree;
        for (int node = branches[ground].Next; node != ground; node = branches[node].Next)
        {
            var branch = branches + node;
            if (branch->LowPoint != branch->HighPoint)
                branch->Potential =
                    branches[branch->Parent].Potential + pointCosts[(2 * branch->LowPoint) + (branch->Half & 1)];
            else if ((branch->LowPoint = branch->HighPoint = Settle(node, branch->LowPoint)) == 0)
                return false;
        }

        for (int edge = 0; edge < edgeCount; edge++)
        {
            // Both ways are barred from point 0, so an edge in the tree never seems out of place.
            int point = rest[edge];
            long drop = branches[edges.Start[edge].Tail].Potential - branches[edges.Start[edge].Head].Potential;
            long up = halfCosts[2 * edge] = pointCosts[2 * point],
                down = halfCosts[(2 * edge) + 1] = pointCosts[(2 * point) + 1];
            if (((up - drop) | (down + drop)) >= 0)
                continue;
            if ((point = Settle(edge, point)) == 0)
                return false;
            RestAt(edge, point);
        }

        return true;
    }

    /// <summary>The breakpoint at which an edge gains nothing by moving either way; 0 if that is at infinity.</summary>
    private int Settle(int edge, int point)
    {
        point = CostTable.Settle(
            pointCosts,
            point,
            tree[edges.Start[edge].Tail].Potential - tree[edges.Start[edge].Head].Potential
        );
        return costs.IsEndless[point] ? 0 : point;
    }

    /// <summary>Floats every node, at potentials that leave no unlimited edge worth filling.</summary>
    private bool StartAfresh()
    {
        if (!FindPotentials())
            return false;

        long level = tree[ground].Potential;
        for (int node = 0; node <= ground; node++)
        {
            tree[node] = new TreeNode
            {
                Potential = tree[node].Potential - level,
                Parent = ground,
                Half = 2 * node,
                Size = 1,
                Next = node == ground ? 0 : node + 1,
                Previous = node == 0 ? ground : node - 1,
            };
        }

        for (int edge = 0; edge < edgeCount; edge++)
        {
            RestAt(edge, Settle(edge, costs.FirstFinitePoint(edge)));
            if (edge < ground)
                (tree[edge].LowPoint, tree[edge].HighPoint, rest[edge]) = (rest[edge], rest[edge], 0);
        }

        return true;
    }

    // Bellman and Ford's method on the unlimited halves. Each node's Half is the one that last lowered it.
    private bool FindPotentials()
    {
        for (int node = 0; node <= ground; node++)
            tree[node].Potential = 0;

        int lowered = 0;
        for (int round = 0; round <= ground + 1; round++)
        {
            lowered = -1;
            for (int half = 0; half < 2 * edgeCount; half++)
            {
                int end = (half & 1) == 0 ? costs.FirstPoints[(half >> 1) + 1] - 1 : costs.FirstPoints[half >> 1];
                if (!costs.IsEndless[end])
                    continue;
                long potential = tree[End(half)].Potential - pointCosts[(2 * end) + 1 - (half & 1)];
                int from = End(half ^ 1);
                if (potential >= tree[from].Potential)
                    continue;

                (tree[from].Potential, tree[from].Half, lowered) = (potential, half, from);
                if (potential < -CostTable.Barred)
                    return FailOnLoop(from);
            }

            if (lowered < 0)
                return true;
        }

        return FailOnLoop(lowered);
    }

    private bool FailOnLoop(int node)
    {
        for (int i = 0; i <= ground; i++)
            node = End(tree[node].Half);

        List<ElementName> places = [];
        int start = node;
        do
        {
            int half = tree[node].Half;
            places.AddRange(graph.Edges[half >> 1].Curve.Segments[(half & 1) == 0 ? ^1 : 0].Places());
            node = End(half);
        } while (node != start);
        fault = when => AllocationFaults.EndlessGain(places, when);
        return false;
    }
}
