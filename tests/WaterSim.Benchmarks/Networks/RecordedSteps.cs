using WaterSim.Core.Random;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;
using WaterSim.Network.Reading;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Plans;

namespace WaterSim.Benchmarks.Networks;

/// <summary>
/// The flow problems that a replication solves, for other solvers to solve again. They are spared the flows, rules and
/// accounts.
/// </summary>
internal sealed class RecordedSteps
{
    public RecordedSteps(Plan plan, int count)
    {
        var network = (NetworkDefinition)plan.Definition;
        Problem = network.Step.Problem;
        var (vertices, arcs) = Problem;
        var numbers = vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        Ends = [.. arcs.Select(arc => (NumberOf(arc.From), NumberOf(arc.To)))];

        Term[] traced =
        [
            .. vertices.Select(vertex => vertex.Supply),
            .. arcs.Select(arc => arc.Capacity),
            .. arcs.Select(arc => arc.Cost),
            Term.Sum(arcs.Select(arc => arc.Cost * arc.Flow)),
        ];
        var program = StepCompiler.ForTracing(network.Step, network.Presolver, traced);
        var run = new LaneSimulation(program, network.Flows, lanes: 1);
        run.Start(plan.Alternatives[0].Parameters, new RandomStreams(plan.Seed, 0, 0));
        Steps = new Step[count];
        for (int t = 0; t < count; t++)
        {
            run.Advance(1);
            double[] values = [.. traced.Select((_, i) => run.Traced(i))];
            var supplies = values[..vertices.Count];
            var capacities = values.AsSpan(vertices.Count, arcs.Count).ToArray();
            var costs = values.AsSpan(vertices.Count + arcs.Count, arcs.Count).ToArray();
            Steps[t] = new Step(supplies, capacities, costs, Optimum: values[^1]);
        }

        int NumberOf(Vertex? vertex) => vertex is null ? Ground : numbers[vertex];
    }

    public FlowProblem Problem { get; }

    public int Ground => Problem.Vertices.Count;

    public (int From, int To)[] Ends { get; }

    public Step[] Steps { get; }

    /// <summary>A baseline counts only if it solves the same problems.</summary>
    public void Check(string solver, double total, double tolerance)
    {
        double ours = Steps.Sum(step => step.Optimum);
        if (Math.Abs(total - ours) > tolerance * Math.Abs(ours))
            throw new InvalidOperationException($"{solver}'s costs add up to {total}, and ours to {ours}.");
    }

    internal sealed record Step(double[] Supplies, double[] Capacities, double[] Costs, double Optimum);
}
