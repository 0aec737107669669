using System.Runtime.CompilerServices;

namespace WaterSim.Ecosystem.Markets;

/// <summary>
/// The Cournot equilibrium. At a price p, each producer makes (p - cost) x (-dQ/dp) within its limits, which equates
/// its marginal revenue and cost. One price makes the total what is bought, and Newton's method finds it within a
/// bracket.
/// </summary>
internal static class Cournot
{
    private const int MaxIterations = 200;
    private const double RelativePrecision = 1e-14;

    /// <inheritdoc cref="Competition.Clear"/>
    public static double Clear(
        in InverseDemand demand,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs,
        double guess
    )
    {
        double low = 0;
        double high = demand.PriceOf(demand.Renewables);
        double price = guess > 0 && guess < high ? guess : high;
        bool hasTriedHigh = false;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double bought = demand.QuantityAt(price);

            // -dQ/dp: how much more is bought for each unit that the price falls.
            double sensitivity = demand.IsLinear ? 1 / demand.Slope : demand.Elasticity * bought / price;
            var supply = Respond(price, sensitivity, demand.Renewables, costs, limits, outputs);

            if (supply.Total < bought)
            {
                if (price == demand.Ceiling)
                {
                    ShareUnmetDemand(bought - supply.Total, price, costs, limits, outputs);
                    return price;
                }

                low = price;
            }
            else
            {
                high = price;
                hasTriedHigh = true;
            }

            // The derivative of supply less demand. On a curve, the sensitivity itself falls as the price rises.
            double curvature = demand.IsLinear ? 0 : (1 + demand.Elasticity) * supply.InteriorOutput / price;
            double derivative = (sensitivity * (supply.InteriorProducers + 1)) - curvature;
            double next = price - ((supply.Total - bought) / derivative);
            if (Math.Abs(next - price) <= RelativePrecision * price || high - low <= RelativePrecision * high)
                break;

            if (next > low && next < high)
                price = next;
            else if (hasTriedHigh)
                price = (low + high) / 2;
            else
                price = high;
        }

        return price;
    }

    /// <summary>Writes what each producer makes at a price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static CournotSupply Respond(
        double price,
        double sensitivity,
        double renewables,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs
    )
    {
        double total = renewables;
        double interiorProducers = 0;
        double interiorOutput = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            double wanted = (price - costs[i]) * sensitivity;
            double output = limits[i];
            if (wanted < output)
                output = wanted > 0 ? wanted : 0;

            outputs[i] = output;
            total += output;
            if (output == wanted)
            {
                interiorProducers++;
                interiorOutput += output;
            }
        }

        return new CournotSupply(total, interiorProducers, interiorOutput);
    }

    // At the ceiling more output does not lower the price, so producers share what is still wanted, by their room to
    // spare.
    private static void ShareUnmetDemand(
        double unmet,
        double price,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> limits,
        Span<double> outputs
    )
    {
        double spare = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            if (costs[i] < price)
                spare += limits[i] - outputs[i];
        }

        for (int i = 0; i < costs.Length; i++)
        {
            if (costs[i] >= price)
                outputs[i] = 0;
            else if (spare <= unmet)
                outputs[i] = limits[i];
            else
                outputs[i] += (limits[i] - outputs[i]) * (unmet / spare);
        }
    }

    /// <summary>What is made at a price. The interior producers are those held by neither 0 nor their limit.</summary>
    private readonly record struct CournotSupply(double Total, double InteriorProducers, double InteriorOutput);
}
