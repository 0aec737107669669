using Google.OrTools.Graph;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Tests.Allocation;

/// <summary>
/// Random flow problems, each changed and solved again step after step, against OR-Tools' minimum-cost flow.
/// </summary>
public sealed class AllocationTests
{
    // The oracle works in integers. We are given tenths of them, which doubles cannot hold exactly.
    private const double Tenth = 0.1;
    private const long Endless = 1_000_000_000;
    private const int Steps = 8;

    [Theory]
    [InlineData(10_000, 12)]
    [InlineData(200, 150)]
    public void Every_warm_started_step_is_optimal_and_conserves_water(int networks, int mostNodes)
    {
        int solved = 0,
            refused = 0;
        for (int seed = 0; seed < networks; seed++)
        {
            var network = new RandomProblem(new Random(seed), mostNodes);
            StepSolver[] solvers =
            [
                new(network.Problem, reduce: true),
                new(network.Problem, reduce: false),
                new(network.Problem, reduce: false, isSparse: true),
            ];
            for (int step = 0; step < Steps; step++)
            {
                network.Change();
                long? best = network.Optimum();
                foreach (var (i, solver) in solvers.Index())
                    Check(
                        network,
                        solver.Solve(term => term.IsConstant ? term.Value : network.Values[term] * Tenth),
                        best,
                        (seed, step, i)
                    );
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

    private sealed class RandomProblem
    {
        private readonly Random random;
        private readonly List<(Term Term, int Low, int High)> varying = [];

        public RandomProblem(Random random, int mostNodes)
        {
            this.random = random;

            // With so few different values, nearly everything ties and many arcs have no capacity.
            int range = random.Next(3) == 0 ? 3 : 200;
            double varyingCosts = random.Next(3) * 0.2,
                lacking = random.Next(4) == 0 ? 0.15 : 0;
            List<Vertex> vertices = [];
            List<Arc> arcs = [];
            for (int i = 0, count = random.Next(1, mostNodes + 1); i < count; i++)
            {
                var vertex = new Vertex(new ElementName($"n{i}", null))
                {
                    SupplyMayBeNegative = random.NextDouble() < lacking,
                };
                vertex.Supply =
                    vertex.SupplyMayBeNegative ? Value(-range / 3, range, 1)
                    : random.Next(2) == 0 ? 0
                    : Value(0, range, 0.8);
                if (i == 0 || random.Next(5) == 0)
                    Add(WaterUse.Spill, vertex, null, 0.97);
                if (i > 0)
                    Add(WaterUse.Carry, vertex, vertices[random.Next(i)], mostNodes > 20 ? 0.99 : 0.8);
                vertices.Add(vertex);
                for (int extra = random.Next(4); extra > 0; extra--)
                    Add(random.Next(2) == 0 ? WaterUse.Serve : WaterUse.Store, vertex, null, 0);
                if (random.Next(3) == 0 || vertex.SupplyMayBeNegative)
                    Add(WaterUse.Draw, null, vertex, 0.3);
            }

            for (int extra = random.Next(random.Next(2) == 0 ? 2 : 2 * vertices.Count); extra > 0; extra--)
            {
                var (from, to) = (vertices[random.Next(vertices.Count)], vertices[random.Next(vertices.Count)]);
                if (from != to)
                    Add(WaterUse.Carry, from, to, 0.3);
            }

            Problem = new FlowProblem(vertices, arcs);

            void Add(WaterUse use, Vertex? from, Vertex? to, double unlimited)
            {
                var capacity = random.NextDouble() < unlimited ? Term.Unlimited : Value(0, range, 0.6);
                int cheapest =
                    !capacity.IsInfinite ? -range
                    : random.Next(40) == 0 ? -range / 3
                    : 0;
                arcs.Add(
                    new Arc(
                        new ElementName($"a{arcs.Count}", null),
                        use,
                        from,
                        to,
                        capacity,
                        Value(cheapest, range / 2, varyingCosts)
                    )
                );
            }
        }

        public FlowProblem Problem { get; }

        public Dictionary<Term, long> Values { get; } = [];

        public long Whole(Term term) =>
            term.IsInfinite ? Endless
            : term.IsConstant ? (long)Math.Round(term.Value / Tenth)
            : Values[term];

        public void Change()
        {
            foreach (
                var (term, low, high) in varying.Where(entry => !Values.ContainsKey(entry.Term) || random.Next(2) == 0)
            )
                Values[term] = random.Next(low, high + 1);
        }

        /// <summary>Null if the problem is infeasible or unbounded.</summary>
        public long? Optimum()
        {
            using var oracle = new MinCostFlow();
            var numbers = Problem.Vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index + 1);
            foreach (var arc in Problem.Arcs)
                oracle.AddArcWithCapacityAndUnitCost(
                    arc.From is null ? 0 : numbers[arc.From],
                    arc.To is null ? 0 : numbers[arc.To],
                    Whole(arc.Capacity),
                    Whole(arc.Cost)
                );
            foreach (var vertex in Problem.Vertices)
                oracle.SetNodeSupply(numbers[vertex], Whole(vertex.Supply));
            oracle.SetNodeSupply(0, -Problem.Vertices.Sum(vertex => Whole(vertex.Supply)));
            return oracle.Solve() == MinCostFlowBase.Status.OPTIMAL && oracle.OptimalCost() > -Endless / 2
                ? oracle.OptimalCost()
                : null;
        }

        private Term Value(int low, int high, double chanceOfVarying)
        {
            if (random.NextDouble() >= chanceOfVarying)
                return random.Next(low, high + 1) * Tenth;
            varying.Add((new Variable(), low, high));
            return varying[^1].Term;
        }
    }

    /// <summary>A flow problem compiled and solved as a step of a run is.</summary>
    private sealed class StepSolver
    {
        private readonly SlotTable slots = new();
        private readonly Variable[] inputs;
        private readonly Instruction[] before,
            after;
        private readonly int[] flows;
        private readonly LaneInterpreter machine;
        private readonly IFlowSolver simplex;

        public StepSolver(FlowProblem problem, bool reduce, bool isSparse = false)
        {
            inputs =
            [
                .. problem
                    .Arcs.SelectMany(arc => (Term[])[arc.Capacity, arc.Cost])
                    .Concat(problem.Vertices.Select(vertex => vertex.Supply))
                    .OfType<Variable>(),
            ];
            Array.ForEach(inputs, input => slots.Of(input));
            var plan = new NetworkPresolver(problem, reduce);
            var routine = new RoutineBuilder(slots, plan.Flows);
            foreach (var requirement in plan.Requirements)
                routine.Require(requirement);
            var places = plan
                .Graph.Inputs.Concat(plan.Graph.Edges.Select(edge => edge.Flow))
                .Distinct()
                .ToDictionary(term => term, routine.Keep);
            int pause = routine.Length;
            flows = [.. problem.Arcs.Select(arc => routine.Keep(arc.Flow))];
            var whole = routine.Finish();
            (before, after) = ([.. slots.SetUp, .. whole[..pause]], whole[pause..]);
            machine = new LaneInterpreter(slots);
            simplex = isSparse ? new DualSimplex(plan.Graph, Offset, 1) : IFlowSolver.For(plan.Graph, Offset, 1);

            int Offset(Term term) => places[term] * LaneInterpreter.MaxLanes;
        }

        public unsafe double[]? Solve(Func<Term, double> valueOf)
        {
            foreach (var input in inputs)
                machine.Broadcast(slots.Of(input), valueOf(input));
            return machine.Interpret(before) < 0 && simplex.Solve(machine.Values, 1) && machine.Interpret(after) < 0
                ? [.. flows.Select(slot => machine[slot, 0])]
                : null;
        }
    }
}
