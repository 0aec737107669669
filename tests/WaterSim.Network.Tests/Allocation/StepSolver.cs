using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Tests.Allocation;

/// <summary>A flow problem compiled and solved as a step of a run is.</summary>
internal sealed class StepSolver
{
    private readonly SlotTable slots = new();
    private readonly Variable[] inputs;
    private readonly Instruction[] before;
    private readonly Instruction[] after;
    private readonly int[] flowSlots;
    private readonly LaneInterpreter interpreter;
    private readonly IFlowSolver solver;

    /// <param name="usesDualSimplex">Even for a graph that would go to the <see cref="LaneSimplex"/>.</param>
    public StepSolver(FlowProblem problem, bool reduce, bool usesDualSimplex = false)
    {
        var ofArcs = problem.Arcs.SelectMany(arc => new[] { arc.Capacity, arc.Cost });
        inputs = [.. ofArcs.Concat(problem.Vertices.Select(vertex => vertex.Supply)).OfType<Variable>()];
        foreach (var input in inputs)
            slots.Of(input);

        var presolver = new NetworkPresolver(problem, reduce);
        var graph = presolver.Graph;
        var builder = new RoutineBuilder(slots, presolver.Flows);
        foreach (var requirement in presolver.Requirements)
            builder.Require(requirement);
        var solverTerms = graph.Inputs.Concat(graph.Edges.Select(edge => edge.Flow)).Distinct();
        var solverSlots = solverTerms.ToDictionary(term => term, builder.Keep);
        int cut = builder.Length;

        flowSlots = [.. problem.Arcs.Select(arc => builder.Keep(arc.Flow))];
        var code = builder.Finish();
        before = [.. slots.SetUp, .. code[..cut]];
        after = code[cut..];
        interpreter = new LaneInterpreter(slots);
        solver = usesDualSimplex ? new DualSimplex(graph, OffsetOf, 1) : IFlowSolver.For(graph, OffsetOf, 1);

        int OffsetOf(Term term) => LaneInterpreter.OffsetOf(solverSlots[term]);
    }

    /// <summary>Each arc's flow; null if there is no solution.</summary>
    public unsafe double[]? Solve(Func<Term, double> valueOf)
    {
        foreach (var input in inputs)
            interpreter.Broadcast(slots.Of(input), valueOf(input));

        bool isSolved = Passes(before) && solver.Solve(interpreter.Values, lanes: 1) && Passes(after);
        return isSolved ? [.. flowSlots.Select(slot => interpreter[slot, 0])] : null;
    }

    private bool Passes(Instruction[] code) => interpreter.Interpret(code) == LaneInterpreter.Finished;
}
