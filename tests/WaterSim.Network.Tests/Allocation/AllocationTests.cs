namespace WaterSim.Network.Tests.Allocation;

/// <summary>
/// Random flow problems, each changed and solved again step after step, against OR-Tools' minimum-cost flow.
/// </summary>
public sealed class AllocationTests
{
    private const double Tenth = RandomProblem.Tenth;
    private const int Steps = 8;

    [Theory]
    [InlineData(10_000, 12)]
    [InlineData(200, 150)]
    public void Every_warm_started_step_is_optimal_and_conserves_water(int networks, int maxNodes)
    {
        int solved = 0;
        int refused = 0;
        for (int seed = 0; seed < networks; seed++)
        {
            var network = new RandomProblem(new Random(seed), maxNodes);
            StepSolver[] solvers =
            [
                new(network.Problem, reduce: true),
                new(network.Problem, reduce: false),
                new(network.Problem, reduce: false, usesDualSimplex: true),
            ];
            for (int step = 0; step < Steps; step++)
            {
                network.Change();
                long? best = network.Optimum();
                foreach (var (i, solver) in solvers.Index())
                    Check(network, solver.Solve(network.ValueOf), best, (seed, step, i));

                if (best is null)
                {
                    refused++;
                    break;
                }

                solved++;
            }
        }

        Assert.InRange(solved, networks * Steps / 2, networks * Steps);
        Assert.NotEqual(0, refused);
    }

    private static void Check(
        RandomProblem network,
        double[]? flows,
        long? best,
        (int Seed, int Step, int Solver) where
    )
    {
        Require(best is null == flows is null, "only one of the two finds a solution");
        if (flows is null)
            return;

        var balances = network.Problem.Vertices.ToDictionary(
            vertex => vertex,
            vertex => network.Whole(vertex.Supply) * Tenth
        );
        double cost = 0;
        foreach (var (arc, flow) in network.Problem.Arcs.Zip(flows))
        {
            Require(flow >= 0 && flow <= (network.Whole(arc.Capacity) * Tenth) + 1e-9, "a flow is out of bounds");
            cost += flow * network.Whole(arc.Cost) * Tenth;
            if (arc.From is not null)
                balances[arc.From] -= flow;
            if (arc.To is not null)
                balances[arc.To] += flow;
        }

        Require(balances.Values.All(balance => Math.Abs(balance) < 1e-9), "water is not conserved");
        Require(Math.Abs(cost - (best!.Value * Tenth * Tenth)) < 1e-7, "the cost is not the optimum");

        void Require(bool holds, string fault)
        {
            if (!holds)
                Assert.Fail($"Seed, step and solver {where}: {fault}.");
        }
    }
}
