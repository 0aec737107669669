using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Routes between the same two nodes, as one convex cost of the net flow away from the first, the tail. Their order of
/// cost must be known before the run: either every cost is constant or there is one route.
/// </summary>
/// <remarks>
/// The net flow is lowest with every inward route full and every outward one empty. It rises as the routes, in order of
/// slope, change over: an inward one by emptying, an outward one by filling.
/// </remarks>
internal sealed class CostCurve
{
    private readonly ReducedNode tail;
    private readonly Route[] routes;

    // Where route i begins to change over, the net flow is the sum of these two: the capacity of the outward routes
    // before it, and minus that of the inward ones from it on. They are kept apart so that a huge capacity that is
    // never used costs no precision.
    private readonly Term[] outwardBefore;
    private readonly Term[] inwardFrom;

    // The range of routes that are segments.
    private readonly int first;
    private readonly int end;

    public CostCurve(ReducedNode tail, IEnumerable<Route> parallel)
    {
        this.tail = tail;
        routes = [.. parallel.OrderBy(route => Slope(route).Order)];

        outwardBefore = new Term[routes.Length + 1];
        outwardBefore[0] = Term.Zero;
        for (int i = 0; i < routes.Length; i++)
            outwardBefore[i + 1] = outwardBefore[i] + (IsOutward(routes[i]) ? routes[i].Capacity : 0);

        inwardFrom = new Term[routes.Length + 1];
        inwardFrom[^1] = Term.Zero;
        for (int i = routes.Length - 1; i >= 0; i--)
            inwardFrom[i] = inwardFrom[i + 1] - (IsOutward(routes[i]) ? 0 : routes[i].Capacity);

        int lastUnlimitedIn = Array.FindLastIndex(routes, route => !IsOutward(route) && route.Capacity.IsInfinite);
        int firstUnlimitedOut = Array.FindIndex(routes, route => IsOutward(route) && route.Capacity.IsInfinite);
        first = Math.Max(0, lastUnlimitedIn);
        end = firstUnlimitedOut < 0 ? routes.Length : firstUnlimitedOut + 1;
        if (lastUnlimitedIn >= end)
            NegativeCycle = [routes[lastUnlimitedIn], routes[firstUnlimitedOut]];
    }

    /// <summary>
    /// Two unlimited routes that gain by passing water round, if there are such. The curve then means nothing.
    /// </summary>
    public Route[]? NegativeCycle { get; }

    /// <summary>In order of slope.</summary>
    public IReadOnlyList<Route> Routes => routes;

    /// <summary>The routes whose flow can change. The others lie beyond an unlimited one.</summary>
    public IReadOnlyList<Route> Segments => routes[first..end];

    public Term Lowest => Breakpoint(0);

    public Term Highest => Breakpoint(end - first);

    /// <summary>The net flow at which a segment begins.</summary>
    public Term Breakpoint(int segment) => outwardBefore[first + segment] + inwardFrom[first + segment];

    public bool IsOutward(Route route) => route.From == tail;

    /// <summary>What one more unit of net flow costs while this route takes up the change.</summary>
    public Price Slope(Route route) => IsOutward(route) ? route.Price : -route.Price;

    /// <summary>Whether one of <see cref="Routes"/> is among the <see cref="Segments"/>.</summary>
    public bool IsSegment(int index) => index >= first && index < end;

    /// <summary>The flow of one of <see cref="Routes"/> in the cheapest way to carry a net flow.</summary>
    public Term FlowOf(int index, Term net)
    {
        var route = routes[index];
        bool isOutward = IsOutward(route);

        bool hasChangedOver = index < first || (index < end && double.IsPositiveInfinity(net.Value));
        if (hasChangedOver)
            return isOutward ? route.Capacity : 0;

        bool hasNotBegun = index >= end || double.IsNegativeInfinity(net.Value);
        if (hasNotBegun)
            return isOutward ? 0 : route.Capacity;

        // With no net flow, a route carries only what can come back by another at a gain.
        var opposing = isOutward ? inwardFrom[index] : outwardBefore[index];
        if (net.IsZero && opposing.IsZero)
            return 0;

        var low = Breakpoint(index - first);
        var high = Breakpoint(index - first + 1);
        if (isOutward)
            return Term.PartBetween(net, low, high, route.Capacity);
        return Term.PartBetween(-net, -high, -low, route.Capacity);
    }
}
