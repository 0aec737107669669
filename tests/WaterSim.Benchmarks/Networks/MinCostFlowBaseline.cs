using Google.OrTools.Graph;

namespace WaterSim.Benchmarks.Networks;

/// <summary>
/// OR-Tools' minimum-cost flow. It cannot be warm-started, so each step is built anew, and it works in whole numbers.
/// </summary>
internal sealed class MinCostFlowBaseline
{
    private const double Units = 1e4;
    private const double Unlimited = 1e7;

    private readonly RecordedSteps recorded;

    public MinCostFlowBaseline(RecordedSteps recorded)
    {
        this.recorded = recorded;
        recorded.Check("The minimum-cost flow", SolveAll(), 1e-4);
    }

    public double SolveAll()
    {
        double total = 0;
        foreach (var step in recorded.Steps)
        {
            using var solver = new MinCostFlow();
            for (int arc = 0; arc < step.Costs.Length; arc++)
            {
                var (from, to) = recorded.Ends[arc];
                long capacity = Whole(Math.Min(step.Capacities[arc], Unlimited));
                solver.AddArcWithCapacityAndUnitCost(from, to, capacity, Whole(step.Costs[arc]));
            }

            for (int vertex = 0; vertex < step.Supplies.Length; vertex++)
                solver.SetNodeSupply(vertex, Whole(step.Supplies[vertex]));
            solver.SetNodeSupply(recorded.Ground, -step.Supplies.Sum(Whole));
            solver.Solve();
            total += solver.OptimalCost() / (Units * Units);
        }

        return total;
    }

    private static long Whole(double value) => (long)Math.Round(value * Units);
}
