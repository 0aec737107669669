using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// A basin's step compiled for some outputs: only the states and arithmetic that they need. Immutable, and shared
/// between threads.
/// </summary>
internal sealed class StepProgram
{
    private readonly Dictionary<Term, int> solverSlots = [];

    /// <param name="outputs">Computed at each observation.</param>
    /// <param name="watched">Kept after each step, for tracing.</param>
    public StepProgram(BasinStep step, NetworkPresolver plan, IReadOnlyList<Term> outputs, IReadOnlyList<Term> watched)
    {
        (Clock, Graph) = (step.Clock, plan.Graph);
        Requirement[] before = [.. step.Requirements, .. plan.Requirements];
        var roots = before
            .Concat(step.AfterAllocation)
            .SelectMany(check => (Term[])[check.Term, check.Low, check.High])
            .Concat(Graph.Inputs)
            .Concat(outputs)
            .Concat(watched);
        Variable[] variables =
        [
            .. Term.Reachable(roots, Needs).OfType<Variable>().Where(variable => !plan.Flows.ContainsKey(variable)),
        ];
        State[] states = [.. variables.OfType<State>()];
        Parameters = [.. variables.OfType<Parameter>().Select(parameter => (parameter.Index, Slots.Of(parameter)))];
        Columns = [.. variables.OfType<FlowColumn>().Select(column => (column.Site, Slots.Of(column)))];
        Dates = [.. variables.OfType<DateValue>().Select(value => (value.Read, Slots.Of(value)))];
        States = [.. states.Select(Slots.Of)];
        (PeriodSteps, PeriodYears) = (Slots.Of(Clock.PeriodSteps), Slots.Of(Clock.PeriodYears));
        var atStart = states
            .Select(state => state.Initial)
            .Concat(before.Where(check => check.AtStart).Select(check => check.High));
        StartReadsColumns = Term.Reachable(atStart, term => term.Operands).Exists(term => term is FlowColumn);

        var routine = new RoutineBuilder(Slots, plan.Flows);
        foreach (var requirement in before.Where(requirement => !requirement.AtStart))
            routine.Require(requirement);
        foreach (var input in Graph.Inputs)
            solverSlots[input] = routine.Keep(input);
        foreach (var edge in Graph.Edges)
            solverSlots[edge.Flow] = Slots.Of(edge.Flow);
        int pause = Graph.Sites.Count > 0 ? routine.Length : 0;
        step.AfterAllocation.ForEach(routine.Require);
        Watched = [.. watched.Select(routine.Keep)];
        var whole = Finish(routine, state => state.AfterStep);
        (BeforeAllocation, AfterAllocation) = (new(whole.Code[..pause]), new(whole.Code[pause..]));

        routine = new RoutineBuilder(Slots, plan.Flows);
        foreach (var requirement in before.Where(requirement => requirement.AtStart))
            routine.Require(requirement);
        Start = Finish(routine, state => state.Initial);
        AfterYear = Finish(new RoutineBuilder(Slots, plan.Flows), state => state.AfterYear);

        routine = new RoutineBuilder(Slots, plan.Flows);
        Outputs = [.. outputs.Select(routine.Keep)];
        Observe = Finish(routine, state => state.AfterObserving);
        SetUp = new([.. Slots.SetUp]);

        Term[] Needs(Term term) =>
            term switch
            {
                State state =>
                [
                    .. new[] { state.Initial, state.AfterStep, state.AfterYear, state.AfterObserving }.OfType<Term>(),
                ],
                Variable variable when plan.Flows.TryGetValue(variable, out var meaning) => [meaning],
                _ => term.Operands,
            };

        Routine Finish(RoutineBuilder builder, Func<State, Term?> rule)
        {
            // Totals first: they read the states that the others then overwrite in place.
            foreach (var state in states.OrderBy(state => state.AfterObserving is null))
            {
                if (rule(state) is { } value)
                    builder.Assign(state, value);
            }

            return new(builder.Finish());
        }
    }

    public Clock Clock { get; }

    public FlowGraph Graph { get; }

    public SlotTable Slots { get; } = new();

    public (int Index, int Slot)[] Parameters { get; }

    public (int Site, int Slot)[] Columns { get; }

    public (DateValue.Reading Read, int Slot)[] Dates { get; }

    public int[] States { get; }

    public int[] Outputs { get; }

    public int[] Watched { get; }

    public int PeriodSteps { get; }

    public int PeriodYears { get; }

    public bool StartReadsColumns { get; }

    /// <summary>Run whenever the parameters change.</summary>
    public Routine SetUp { get; }

    public Routine Start { get; }

    public Routine BeforeAllocation { get; }

    public Routine AfterAllocation { get; }

    public Routine AfterYear { get; }

    public Routine Observe { get; }

    /// <summary>
    /// Where the simplex finds one of the graph's inputs, or leaves an edge's flow, among a lane's values.
    /// </summary>
    public int SolverOffset(Term term) => solverSlots[term] * LaneInterpreter.MaxLanes;
}
