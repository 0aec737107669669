using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// Compiles a basin's step for some outputs, with only the states and arithmetic that they need.
/// <c>Compiler/README.md</c> gives the layout and the invariants.
/// </summary>
internal sealed class StepCompiler
{
    private readonly BasinStep step;
    private readonly NetworkPresolver presolver;
    private readonly IReadOnlyList<Term> outputs;
    private readonly IReadOnlyList<Term> traced;
    private readonly SlotTable slots = new();
    private readonly Requirement[] requiredBeforeAllocation;

    // Those that are needed, and that get their values from outside the arithmetic.
    private readonly Variable[] variables;
    private readonly State[] states;

    private StepCompiler(
        BasinStep step,
        NetworkPresolver presolver,
        IReadOnlyList<Term> outputs,
        IReadOnlyList<Term> traced
    )
    {
        this.step = step;
        this.presolver = presolver;
        this.outputs = outputs;
        this.traced = traced;
        requiredBeforeAllocation = [.. step.Requirements, .. presolver.Requirements];
        variables = FindVariables();
        states = [.. variables.OfType<State>()];
    }

    private FlowGraph Graph => presolver.Graph;

    private IEnumerable<Requirement> RequiredAtStart =>
        requiredBeforeAllocation.Where(requirement => requirement.AtStart);

    /// <param name="outputs">Computed at each observation.</param>
    public static StepProgram ForOutputs(BasinStep step, NetworkPresolver presolver, IReadOnlyList<Term> outputs) =>
        new StepCompiler(step, presolver, outputs, traced: []).Compile();

    /// <param name="traced">Kept after each step.</param>
    public static StepProgram ForTracing(BasinStep step, NetworkPresolver presolver, IReadOnlyList<Term> traced) =>
        new StepCompiler(step, presolver, outputs: [], traced).Compile();

    private Variable[] FindVariables()
    {
        var requirements = requiredBeforeAllocation.Concat(step.RequiredAfterAllocation);
        Term[] roots =
        [
            .. requirements.SelectMany(requirement => requirement.Terms),
            .. Graph.Inputs,
            .. outputs,
            .. traced,
        ];
        var reached = Term.Reachable(roots, DependenciesOf).OfType<Variable>();
        return [.. reached.Where(variable => !presolver.Flows.ContainsKey(variable))];
    }

    private Term[] DependenciesOf(Term term) =>
        term switch
        {
            State state => state.Rules(),
            Variable flow when presolver.Flows.TryGetValue(flow, out var definition) => [definition],
            _ => term.Operands,
        };

    private StepProgram Compile()
    {
        // The variables get their slots first, so that each sort lies together in memory.
        var parameters = variables.OfType<Parameter>().Select(value => (value.Index, slots.Of(value))).ToArray();
        var columns = variables.OfType<FlowColumn>().Select(value => (value.Site, slots.Of(value))).ToArray();
        var dates = variables.OfType<DateValue>().Select(value => (value.Read, slots.Of(value))).ToArray();
        int[] stateSlots = [.. states.Select(slots.Of)];
        int periodSteps = slots.Of(step.Clock.PeriodSteps);
        int periodYears = slots.Of(step.Clock.PeriodYears);

        var compiledStep = CompileStep();
        var start = CompileStart();
        var afterYear = new Routine(Finish(NewBuilder(), state => state.AfterYear));
        var (observe, outputSlots) = CompileObservation();

        // The set-up is complete only now, since every other routine moves its fixed terms there.
        var setUp = new Routine([.. slots.SetUp]);

        return new StepProgram
        {
            Clock = step.Clock,
            Graph = Graph,
            Slots = slots,
            Parameters = parameters,
            Columns = columns,
            Dates = dates,
            States = stateSlots,
            Outputs = outputSlots,
            Traced = compiledStep.TracedSlots,
            PeriodSteps = periodSteps,
            PeriodYears = periodYears,
            SolverSlots = compiledStep.SolverSlots,
            StartReadsColumns = StartReadsColumns(),
            SetUp = setUp,
            Start = start,
            BeforeAllocation = compiledStep.BeforeAllocation,
            AfterAllocation = compiledStep.AfterAllocation,
            AfterYear = afterYear,
            Observe = observe,
        };
    }

    // The step is built as one routine, so that its halves share their values, and then cut where the solver runs.
    private CompiledStep CompileStep()
    {
        var builder = NewBuilder();
        foreach (var requirement in requiredBeforeAllocation.Where(requirement => !requirement.AtStart))
            builder.Require(requirement);

        Dictionary<Term, int> solverSlots = [];
        foreach (var input in Graph.Inputs)
            solverSlots[input] = builder.Keep(input);
        foreach (var edge in Graph.Edges)
            solverSlots[edge.Flow] = slots.Of(edge.Flow);
        int cut = Graph.IsEmpty ? 0 : builder.Length;

        foreach (var requirement in step.RequiredAfterAllocation)
            builder.Require(requirement);
        int[] tracedSlots = [.. traced.Select(builder.Keep)];
        var code = Finish(builder, state => state.AfterStep);
        return new CompiledStep(new Routine(code[..cut]), new Routine(code[cut..]), solverSlots, tracedSlots);
    }

    private Routine CompileStart()
    {
        var builder = NewBuilder();
        foreach (var requirement in RequiredAtStart)
            builder.Require(requirement);
        return new Routine(Finish(builder, state => state.Initial));
    }

    private (Routine Routine, int[] OutputSlots) CompileObservation()
    {
        var builder = NewBuilder();
        int[] outputSlots = [.. outputs.Select(builder.Keep)];
        return (new Routine(Finish(builder, state => state.AfterObserving)), outputSlots);
    }

    private bool StartReadsColumns()
    {
        var initialValues = states.Select(state => state.Initial);
        var ceilings = RequiredAtStart.Select(requirement => requirement.High);
        return Term.VariablesIn(initialValues.Concat(ceilings)).Any(variable => variable is FlowColumn);
    }

    private RoutineBuilder NewBuilder() => new(slots, presolver.Flows);

    /// <summary>Ends a routine by applying one of its rules to each state.</summary>
    private Instruction[] Finish(RoutineBuilder builder, Func<State, Term?> ruleOf)
    {
        // Totals first: they read the states that the others then overwrite in place.
        foreach (var state in states.OrderBy(state => state.AfterObserving is null))
        {
            if (ruleOf(state) is { } value)
                builder.Assign(state, value);
        }

        return builder.Finish();
    }

    private sealed record CompiledStep(
        Routine BeforeAllocation,
        Routine AfterAllocation,
        Dictionary<Term, int> SolverSlots,
        int[] TracedSlots
    );
}
