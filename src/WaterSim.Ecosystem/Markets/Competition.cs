namespace WaterSim.Ecosystem.Markets;

/// <summary>
/// Finds a market's equilibrium among producers who each have a constant unit cost and a limit on their output.
/// </summary>
internal static class Competition
{
    private const int MaxIterations = 200;
    private const double Precision = 1e-14;

    /// <summary>Writes each producer's output, and returns the price.</summary>
    /// <param name="guess">A price near the answer makes it quicker.</param>
    public static double Clear(
        in InverseDemand demand,
        bool isCournot,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs,
        double guess
    )
    {
        if (!demand.IsFlat)
            return isCournot
                ? Cournot(demand, costs, limits, outputs, guess)
                : MeritOrder(demand, costs, limits, outputs, guess);

        for (int i = 0; i < costs.Length; i++)
            outputs[i] = costs[i] < demand.Ceiling ? limits[i] : 0;
        return demand.Ceiling;
    }

    // At a price, each producer makes what equates its marginal revenue and cost. One price makes the total what is
    // bought: Newton finds it, within a bracket.
    private static double Cournot(
        in InverseDemand demand,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs,
        double guess
    )
    {
        double low = 0,
            high = demand.PriceOf(demand.Renewables),
            price = guess > 0 && guess < high ? guess : high;
        bool hasTriedHigh = false;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double bought = demand.QuantityAt(price),
                depth = demand.IsLinear ? 1 / demand.Slope : demand.Elasticity * bought / price;
            double made = demand.Renewables,
                free = 0,
                freeOutput = 0;
            for (int i = 0; i < costs.Length; i++)
            {
                double wanted = (price - costs[i]) * depth,
                    output = wanted < limits[i] ? (wanted > 0 ? wanted : 0) : limits[i];
                made += outputs[i] = output;
                if (output == wanted)
                    (free, freeOutput) = (free + 1, freeOutput + output);
            }

            if (made < bought && price == demand.Ceiling)
                return FillTo(bought - made, price, costs, limits, outputs);
            (low, high, hasTriedHigh) = made < bought ? (price, high, hasTriedHigh) : (low, price, true);
            double slope = (depth * (free + 1)) - (demand.IsLinear ? 0 : (1 + demand.Elasticity) * freeOutput / price),
                next = price - ((made - bought) / slope);
            if (Math.Abs(next - price) <= Precision * price || high - low <= Precision * high)
                break;
            price =
                next > low && next < high ? next
                : hasTriedHigh ? (low + high) / 2
                : high;
        }

        return price;
    }

    // At the ceiling more output does not lower the price, so producers share what is still wanted, by their room to
    // spare.
    private static double FillTo(
        double wanted,
        double price,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs
    )
    {
        double room = 0;
        for (int i = 0; i < costs.Length; i++)
            room += costs[i] < price ? limits[i] - outputs[i] : 0;
        for (int i = 0; i < costs.Length; i++)
            outputs[i] =
                costs[i] >= price ? 0
                : room <= wanted ? limits[i]
                : outputs[i] + ((limits[i] - outputs[i]) * (wanted / room));
        return price;
    }

    // Price takers run from the cheapest up. Each trial price rules out the costs on one side of it, so nothing need be
    // sorted.
    private static double MeritOrder(
        in InverseDemand demand,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs,
        double guess
    )
    {
        double low = double.NegativeInfinity,
            high = demand.Ceiling,
            supplied = demand.Renewables;
        for (
            double trial = guess < high ? guess : NextCost(costs, low, high);
            !double.IsNaN(trial);
            trial = NextCost(costs, low, high)
        )
        {
            double cheaper = demand.Renewables,
                tied = 0;
            for (int i = 0; i < costs.Length; i++)
                (cheaper, tied) = (
                    cheaper + (costs[i] < trial ? limits[i] : 0),
                    tied + (costs[i] == trial ? limits[i] : 0)
                );
            double bought = demand.QuantityAt(trial);
            if (cheaper + tied <= bought)
                (low, supplied) = (trial, cheaper + tied);
            else if (cheaper >= bought)
                high = trial;
            else
                return Run(trial, (bought - cheaper) / tied, costs, limits, outputs);
        }

        Run(low, 1, costs, limits, outputs);
        return demand.PriceOf(supplied);
    }

    private static double NextCost(ReadOnlySpan<double> costs, double low, double high)
    {
        // Beginning in the middle halves a list that is in order of cost.
        for (int i = 0; i < costs.Length; i++)
        {
            if (costs[(i + (costs.Length / 2)) % costs.Length] is var cost && cost > low && cost < high)
                return cost;
        }

        return double.NaN;
    }

    private static double Run(
        double marginalCost,
        double marginalShare,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs
    )
    {
        for (int i = 0; i < costs.Length; i++)
            outputs[i] =
                costs[i] < marginalCost ? limits[i]
                : costs[i] == marginalCost ? marginalShare * limits[i]
                : 0;
        return marginalCost;
    }
}
