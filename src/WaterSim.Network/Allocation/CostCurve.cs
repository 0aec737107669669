using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Routes between the same two sites, as one convex cost of the net flow away from the first.
/// Their order of cost must be known before the run: either every cost is constant or there is one route.
/// </summary>
internal sealed class CostCurve
{
    private readonly ReducedNode tail;
    private readonly Route[] routes;

    // Breakpoint i has the routes before it at their highest net flow and the rest at their lowest.
    // The two sums are kept apart so that a huge capacity that is never used costs no precision.
    private readonly Term[] before,
        after;
    private readonly int first,
        end;

    public CostCurve(ReducedNode tail, IEnumerable<Route> parallel)
    {
        this.tail = tail;
        routes = [.. parallel.OrderBy(route => Slope(route).Order)];
        before = new Term[routes.Length + 1];
        after = new Term[routes.Length + 1];
        before[0] = after[^1] = Term.Zero;
        for (int i = 0, j = routes.Length - 1; j >= 0; i++, j--)
        {
            before[i + 1] = before[i] + (Leaves(routes[i]) ? routes[i].Capacity : 0);
            after[j] = after[j + 1] - (Leaves(routes[j]) ? 0 : routes[j].Capacity);
        }

        int lastEndlessIn = Array.FindLastIndex(routes, route => !Leaves(route) && route.Capacity.IsInfinite);
        int firstEndlessOut = Array.FindIndex(routes, route => Leaves(route) && route.Capacity.IsInfinite);
        (first, end) = (Math.Max(0, lastEndlessIn), firstEndlessOut < 0 ? routes.Length : firstEndlessOut + 1);
        if (lastEndlessIn >= end)
            EndlessLoop = [routes[lastEndlessIn], routes[firstEndlessOut]];
    }

    /// <summary>
    /// Two unlimited routes that gain by passing water round, if there are such. The curve then means nothing.
    /// </summary>
    public Route[]? EndlessLoop { get; }

    public IReadOnlyList<Route> Routes => routes;

    /// <summary>The routes whose flow can change, cheapest first. The others lie beyond an unlimited one.</summary>
    public IReadOnlyList<Route> Segments => routes[first..end];

    public Term Lowest => Breakpoint(0);

    public Term Highest => Breakpoint(end - first);

    /// <summary>The net flow at which a segment begins.</summary>
    public Term Breakpoint(int segment) => before[first + segment] + after[first + segment];

    public bool Leaves(Route route) => route.From == tail;

    /// <summary>What one more unit of net flow costs while this route takes up the change.</summary>
    public Price Slope(Route route) => Leaves(route) ? route.Price : -route.Price;

    public bool CanChange(int index) => index >= first && index < end;

    /// <summary>The flow of one of <see cref="Routes"/> in the cheapest way to carry a net flow.</summary>
    public Term Share(int index, Term net)
    {
        var route = routes[index];
        bool leaves = Leaves(route);
        if (index < first || (index < end && net.Value == double.PositiveInfinity))
            return leaves ? route.Capacity : 0;
        if (index >= end || net.Value == double.NegativeInfinity)
            return leaves ? 0 : route.Capacity;
        if (net.IsZero && (leaves ? after[index] : before[index]).IsZero)
            return 0;

        Term low = Breakpoint(index - first),
            high = Breakpoint(index - first + 1);
        return leaves
            ? Term.PartBetween(net, low, high, route.Capacity)
            : Term.PartBetween(-net, -high, -low, route.Capacity);
    }
}
