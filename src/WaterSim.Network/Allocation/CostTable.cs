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
    public const long Forbidden = 1L << 61;

    /// <summary>A reduced cost of this or more has <see cref="Forbidden"/> in it.</summary>
    public const long MinForbidden = Forbidden / 2;

    private const double MaxCycleCost = 1L << 57;
    private const double MaxScale = 1e30;

    // Any more digits would tell 0.1 + 0.2 from 0.3.
    private const double MaxScaledMoney = 1e14;

    private readonly CostSegment[] segments;
    private readonly CostSegment[] varyingSegments;

    // Each edge's first breakpoint, and then the number after the last edge's last.
    private readonly int[] firstPoints;
    private readonly bool[] isInfinite;

    // The most that the constant costs can add up to round a cycle, in money.
    private readonly double constantMoneyBound;

    // One unit of each part of a price outweighs all that the next part can add up to round a cycle.
    private readonly long moneyUnit;
    private readonly long rankUnit;

    // The most scaled money round a cycle for which that holds.
    private readonly double moneyRoom;

    public CostTable(FlowGraph graph, Func<Term, int> offsetOf)
    {
        List<CostSegment> all = [];
        List<CostSegment> varying = [];
        List<int> starts = [FlowGraph.FirstPoint];
        foreach (var edge in graph.Edges)
        {
            int start = starts[^1];
            foreach (var (i, slope) in edge.Slopes.Index())
            {
                var segment = new CostSegment(start + i, offsetOf(slope.Money), slope.Rank, slope.Tie, IsFirst: i == 0);
                all.Add(segment);
                if (!slope.Money.IsConstant)
                    varying.Add(segment);
            }

            starts.Add(start + edge.Breakpoints.Count);
        }

        segments = [.. all];
        varyingSegments = [.. varying];
        firstPoints = [.. starts];
        isInfinite = [.. graph.Points.Select(point => point.IsInfinite)];

        constantMoneyBound = graph.CycleBound(price => price.Money.IsConstant ? price.Money.Value : 0);
        moneyUnit = (long)graph.CycleBound(price => price.Tie) + 1;
        rankUnit = (long)(MaxCycleCost / (graph.CycleBound(price => price.Rank) + 1));
        moneyRoom = Math.Min(rankUnit / (2.0 * moneyUnit), MaxScaledMoney);
    }

    public bool HasVaryingCosts => varyingSegments.Length > 0;

    /// <summary>The least difference between two of a graph's constant costs that is sure to be noticed.</summary>
    public static double Resolution(FlowGraph graph)
    {
        var table = new CostTable(graph, _ => 0);
        return 1 / table.ScaleFor(table.constantMoneyBound);
    }

    /// <summary>
    /// The breakpoint nearest to <paramref name="point"/> from which its edge gains nothing by moving either way.
    /// </summary>
    /// <param name="drop">The potential of the edge's tail, less that of its head.</param>
    public static int BestPoint(PointCost* pointCosts, int point, long drop)
    {
        while (pointCosts[point].Up < drop)
            point++;
        while (pointCosts[point].Down < -drop)
            point--;
        return point;
    }

    public int FirstPoint(int edge) => firstPoints[edge];

    public int LastPoint(int edge) => firstPoints[edge + 1] - 1;

    public int FirstFinitePoint(int edge)
    {
        int first = FirstPoint(edge);
        return IsInfinite(first) ? first + 1 : first;
    }

    public bool IsInfinite(int point) => isInfinite[point];

    public LaneCosts CreateLaneCosts() => new(isInfinite.Length, varyingSegments.Length);

    /// <summary>Brings a lane's costs up to date with its values. False if they already were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Update(LaneCosts costs, double* lane)
    {
        bool hasChanged = !costs.AreSet;
        double moneyBound = constantMoneyBound;
        double* lastMoney = costs.VaryingMoney.Start;
        foreach (ref readonly var segment in varyingSegments.AsSpan())
        {
            double money = lane[segment.MoneyOffset];
            hasChanged |= money != *lastMoney;
            *lastMoney = money;
            lastMoney++;
            moneyBound += 2 * Math.Abs(money);
        }

        if (!hasChanged)
            return false;

        bool keepsScale = CanKeep(costs.Scale, moneyBound);
        if (!keepsScale)
        {
            costs.Scale = ScaleFor(moneyBound);
            costs.Points.Span.Fill(new PointCost { Up = Forbidden, Down = Forbidden });
        }

        WriteCosts(keepsScale ? varyingSegments : segments, costs, lane);
        return true;
    }

    // A scale is kept while it fits and wastes no more than two digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanKeep(double scale, double moneyBound)
    {
        double scaled = moneyBound * scale;
        return scale > 0 && scaled <= moneyRoom && (scaled * 100 > moneyRoom || scale >= MaxScale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteCosts(ReadOnlySpan<CostSegment> changed, LaneCosts costs, double* lane)
    {
        var pointCosts = costs.Points.Start;
        double scale = costs.Scale;
        foreach (ref readonly var segment in changed)
        {
            long money = double.ConvertToIntegerNative<long>(Math.Round(lane[segment.MoneyOffset] * scale));
            long slope = (segment.Rank * rankUnit) + (money * moneyUnit) + segment.Tie;
            var lowerEnd = pointCosts + segment.Point;

            // Costs too close to tell apart must not undo the curve's convexity.
            if (!segment.IsFirst)
                slope = Math.Max(slope, lowerEnd[-1].Up);
            lowerEnd[0].Up = slope;
            lowerEnd[1].Down = -slope;
        }
    }

    /// <summary>The largest power of ten that keeps a sum of money within its room.</summary>
    private double ScaleFor(double moneyBound)
    {
        double scale = 1;
        while (moneyBound * scale > moneyRoom)
            scale /= 10;
        while (moneyBound * scale * 10 <= moneyRoom && scale < MaxScale)
            scale *= 10;
        return scale;
    }

    /// <param name="Point">The breakpoint at its lower end.</param>
    /// <param name="IsFirst">Whether it is its edge's first.</param>
    private readonly record struct CostSegment(int Point, int MoneyOffset, long Rank, long Tie, bool IsFirst);
}
