namespace WaterSim.Ecosystem.Markets;

/// <summary>
/// Finds a market's equilibrium among producers who each have a constant unit cost and a limit on their output.
/// </summary>
internal static class Competition
{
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
        if (demand.IsFlat)
        {
            // Nobody can move the price, so all who gain at it make all that they can.
            for (int i = 0; i < costs.Length; i++)
                outputs[i] = costs[i] < demand.Ceiling ? limits[i] : 0;
            return demand.Ceiling;
        }

        return isCournot
            ? Cournot.Clear(demand, costs, limits, outputs, guess)
            : MeritOrder.Clear(demand, costs, limits, outputs, guess);
    }
}
