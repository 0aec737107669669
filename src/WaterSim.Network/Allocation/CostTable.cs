using System.Runtime.CompilerServices;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Turns a graph's prices into single integers: priority in the highest digits, then money, then the rule for ties.
/// Integers never drift, and money is scaled by a power of ten, so costs that tie as written tie exactly.
/// </summary>
internal sealed unsafe class CostTable
{
    /// <summary>The cost of going past an edge's end. Twice this and any real cost still fit in 63 bits.</summary>
    public const long Barred = 1L << 61;

    private const double LargestCycle = 1L << 57,
        LargestScale = 1e30;

    // Any more digits would tell 0.1 + 0.2 from 0.3.
    private const double MaxMoney = 1e14;

    private readonly CostSegment[] segments;
    private readonly double constantBound,
        moneyRoom;
    private readonly long moneyUnit,
        rankUnit;

    public CostTable(FlowGraph graph, Func<Term, int> offsetOf)
    {
        List<CostSegment> all = [],
            varying = [];
        List<int> firstPoints = [1];
        foreach (var edge in graph.Edges)
        {
            foreach (var (i, slope) in edge.Slopes.Index())
            {
                all.Add(new CostSegment(firstPoints[^1] + i, offsetOf(slope.Money), slope.Rank, slope.Tie, i == 0));
                if (!slope.Money.IsConstant)
                    varying.Add(all[^1]);
            }

            firstPoints.Add(firstPoints[^1] + edge.Breakpoints.Count);
        }

        (segments, Varying, FirstPoints) = ([.. all], [.. varying], [.. firstPoints]);
        IsEndless = [.. graph.Points.Select(point => point.IsInfinite)];
        constantBound = graph.CycleBound(price => price.Money.IsConstant ? price.Money.Value : 0);
        moneyUnit = (long)graph.CycleBound(price => price.Tie) + 1;
        rankUnit = (long)(LargestCycle / (graph.CycleBound(price => price.Rank) + 1));
        moneyRoom = Math.Min(rankUnit / (2.0 * moneyUnit), MaxMoney);
    }

    /// <summary>The segments whose cost is not a constant.</summary>
    public CostSegment[] Varying { get; }

    /// <summary>Each edge's first breakpoint.</summary>
    public int[] FirstPoints { get; }

    /// <summary>For each breakpoint, whether it lies at infinity.</summary>
    public bool[] IsEndless { get; }

    /// <summary>The least difference between two of a graph's constant costs that is sure to be noticed.</summary>
    public static double Resolution(FlowGraph graph)
    {
        var table = new CostTable(graph, _ => 0);
        return 1 / table.ScaleFor(table.constantBound);
    }

    /// <summary>
    /// The nearest breakpoint from which an edge gains nothing by moving either way, given the drop in potential along
    /// it.
    /// </summary>
    public static int Settle(long* pointCosts, int point, long drop)
    {
        while (pointCosts[2 * point] < drop)
            point++;
        while (pointCosts[(2 * point) + 1] < -drop)
            point--;
        return point;
    }

    public int FirstFinitePoint(int edge) => FirstPoints[edge] + (IsEndless[FirstPoints[edge]] ? 1 : 0);

    public Prices CreatePrices() => new(IsEndless.Length, Varying.Length);

    /// <summary>Brings prices up to date with a lane's values. False if they already were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Update(Prices prices, double* lane)
    {
        bool changed = prices.Scale == 0;
        double bound = constantBound;
        double* priced = prices.Priced.Start;
        foreach (ref readonly var segment in Varying.AsSpan())
        {
            double money = lane[segment.MoneyOffset];
            changed |= money != *priced;
            *priced++ = money;
            bound += 2 * Math.Abs(money);
        }

        if (!changed)
            return false;

        // A scale is kept while it fits and wastes no more than two digits.
        bool keepsScale =
            prices.Scale > 0
            && bound * prices.Scale <= moneyRoom
            && (bound * prices.Scale * 100 > moneyRoom || prices.Scale >= LargestScale);
        if (!keepsScale)
        {
            prices.Scale = ScaleFor(bound);
            prices.PointCosts.Span.Fill(Barred);
        }

        long* pointCosts = prices.PointCosts.Start;
        double scale = prices.Scale;
        foreach (ref readonly var segment in (keepsScale ? Varying : segments).AsSpan())
        {
            long cost =
                (segment.Rank * rankUnit)
                + (double.ConvertToIntegerNative<long>(Math.Round(lane[segment.MoneyOffset] * scale)) * moneyUnit)
                + segment.Tie;

            // Costs too close to tell apart must not undo the curve's convexity.
            if (!segment.IsFirst)
                cost = Math.Max(cost, pointCosts[2 * (segment.Point - 1)]);
            pointCosts[2 * segment.Point] = cost;
            pointCosts[(2 * segment.Point) + 3] = -cost;
        }

        return true;
    }

    private double ScaleFor(double bound)
    {
        double scale = 1;
        while (bound * scale > moneyRoom)
            scale /= 10;
        while (bound * scale * 10 <= moneyRoom && scale < LargestScale)
            scale *= 10;
        return scale;
    }

    /// <param name="Point">The breakpoint at its lower end.</param>
    internal readonly record struct CostSegment(int Point, int MoneyOffset, long Rank, long Tie, bool IsFirst);
}
