namespace WaterSim.Ecosystem.Markets;

/// <summary>
/// The equilibrium of price takers, who run from the cheapest up. Each trial price rules out the costs on one side of
/// it, so nothing need be sorted.
/// </summary>
internal static class MeritOrder
{
    /// <inheritdoc cref="Competition.Clear"/>
    public static double Clear(
        in InverseDemand demand,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs,
        double guess
    )
    {
        // Costs up to low are known to run in full, and those from high up not to run.
        double low = double.NegativeInfinity;
        double high = demand.Ceiling;
        double supplyUpToLow = demand.Renewables;
        double trial = guess < high ? guess : CostBetween(low, high, costs);
        while (!double.IsNaN(trial))
        {
            double cheaper = demand.Renewables;
            double tied = 0;
            for (int i = 0; i < costs.Length; i++)
            {
                cheaper += costs[i] < trial ? limits[i] : 0;
                tied += costs[i] == trial ? limits[i] : 0;
            }

            double bought = demand.QuantityAt(trial);
            if (cheaper + tied <= bought)
            {
                low = trial;
                supplyUpToLow = cheaper + tied;
            }
            else if (cheaper >= bought)
            {
                high = trial;
            }
            else
            {
                Dispatch(trial, marginalShare: (bought - cheaper) / tied, costs, limits, outputs);
                return trial;
            }

            trial = CostBetween(low, high, costs);
        }

        // The price lies between two costs, so demand sets it.
        Dispatch(low, marginalShare: 1, costs, limits, outputs);
        return demand.PriceOf(supplyUpToLow);
    }

    /// <returns>NaN if there is none.</returns>
    private static double CostBetween(double low, double high, ReadOnlySpan<double> costs)
    {
        // Beginning in the middle halves a list that is in order of cost.
        int middle = costs.Length / 2;
        for (int i = 0; i < costs.Length; i++)
        {
            double cost = costs[(middle + i) % costs.Length];
            if (cost > low && cost < high)
                return cost;
        }

        return double.NaN;
    }

    /// <summary>
    /// Producers below the marginal cost run in full, and those at it run at a share of their limits.
    /// </summary>
    private static void Dispatch(
        double marginalCost,
        double marginalShare,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs
    )
    {
        for (int i = 0; i < costs.Length; i++)
        {
            if (costs[i] < marginalCost)
                outputs[i] = limits[i];
            else if (costs[i] == marginalCost)
                outputs[i] = marginalShare * limits[i];
            else
                outputs[i] = 0;
        }
    }
}
