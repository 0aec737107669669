using System.Runtime.CompilerServices;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// Replications that step through the same dates together, one in each lane of an interpreter. A lone run uses one
/// lane.
/// </summary>
internal sealed unsafe class LaneSimulation
{
    private readonly StepProgram program;
    private readonly Timeline timeline;
    private readonly LaneInterpreter interpreter;

    // Null if the step reads no flows.
    private readonly FlowFeed? feed;

    // Null if the presolver has left nothing to solve.
    private readonly IFlowSolver? solver;
    private DualSimplex? cycleFinder;

    private long step;
    private long year;
    private long firstStepOfNextYear;
    private long firstStepOfPeriod;
    private bool hasViolation;

    /// <param name="lanes">At most <see cref="LaneInterpreter.MaxLanes"/>.</param>
    /// <param name="isCommon">
    /// Whether to keep a replication's flows for the next start. Such a simulation cannot be saved.
    /// </param>
    public LaneSimulation(StepProgram program, IFlowSource? flows, int lanes, bool isCommon = false)
    {
        this.program = program;
        timeline = program.Clock.Timeline;
        interpreter = new LaneInterpreter(program.Slots);
        if (flows is not null && program.Columns.Length > 0)
            feed = new FlowFeed(flows, program, lanes, isCommon);
        if (!program.Graph.IsEmpty)
            solver = IFlowSolver.For(program.Graph, program.SolverOffset, lanes);
    }

    /// <summary>
    /// If set, broken requirements are handed to it with their lane, and the step goes on without being solved.
    /// Otherwise they are thrown.
    /// </summary>
    public Action<Requirement, Diagnostic, int>? OnViolation { get; init; }

    /// <summary>Starts a lone run.</summary>
    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        interpreter.LaneCount = 1;
        SetUpAllLanes(parameters);
        feed?.Start(0, parameters, streams);
        GoToFirstStep();
    }

    /// <summary>Starts a replication in each lane.</summary>
    public void Start(ReadOnlySpan<Replica> replicas)
    {
        interpreter.LaneCount = replicas.Length;
        for (int lane = 0; lane < replicas.Length; lane++)
        {
            foreach (var (index, slot) in program.Parameters)
                interpreter[slot, lane] = replicas[lane].Parameters[index];
        }

        Run(program.SetUp, isDated: false);
        for (int lane = 0; lane < replicas.Length; lane++)
            feed?.Start(lane, replicas[lane].Parameters, replicas[lane].Streams);
        GoToFirstStep();
    }

    /// <summary>For a lone run.</summary>
    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        SetUpAllLanes(parameters);
        feed?.SetParameters(parameters);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(long steps)
    {
        for (long stepsAhead = steps; stepsAhead > 0; stepsAhead--)
        {
            LoadDate();
            feed?.Load(interpreter, step, stepsAhead);
            feed?.MoveOn();
            if (solver is not null)
            {
                Run(program.BeforeAllocation);
                if (!hasViolation && !solver.Solve(interpreter.Values, interpreter.LaneCount))
                    throw new InputException([solver.ExplainFailure(When())]);
            }

            Run(program.AfterAllocation);
            step++;
            if (step == firstStepOfNextYear)
            {
                Run(program.AfterYear);
                year++;
                firstStepOfNextYear = timeline.StepsIn(year);
            }
        }
    }

    /// <summary>Writes one row of outputs for each lane, and begins a new period.</summary>
    public void Observe(Span<double> rows)
    {
        // An empty period has totals of 0, and so means of 0.
        bool isEmpty = step == firstStepOfPeriod;
        interpreter.Broadcast(program.PeriodSteps, isEmpty ? 1 : step - firstStepOfPeriod);
        interpreter.Broadcast(program.PeriodYears, isEmpty ? 1 : timeline.YearsBetween(firstStepOfPeriod, step));
        Run(program.Observe);
        firstStepOfPeriod = step;

        int[] slots = program.Outputs;
        int cell = 0;
        for (int lane = 0; lane < interpreter.LaneCount; lane++)
        {
            foreach (int slot in slots)
                rows[cell++] = Read(slot, lane);
        }
    }

    /// <summary>A traced term's value in the last step.</summary>
    public double Traced(int index, int lane = 0) => Read(program.Traced[index], lane);

    /// <summary>A cycle that gains without limit at the costs that the parameters set, if there is one.</summary>
    public Diagnostic? FindNegativeCycle()
    {
        if (solver is null || hasViolation || !program.Graph.Costs.All(cost => cost.IsFixed))
            return null;

        cycleFinder ??= new DualSimplex(program.Graph, program.SolverOffset, lanes: 1);
        for (int lane = 0; lane < interpreter.LaneCount; lane++)
        {
            if (cycleFinder.HasNegativeCycle(interpreter.Values + lane))
                return cycleFinder.ExplainFailure(when: "");
        }

        return null;
    }

    /// <summary>For a lone run.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(step);
        writer.Write(firstStepOfPeriod);
        foreach (int slot in program.States)
            writer.Write(interpreter[slot, 0]);
        feed?.Save(writer);
        solver?.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        GoTo(reader.ReadInt64());
        firstStepOfPeriod = reader.ReadInt64();
        foreach (int slot in program.States)
            interpreter.Broadcast(slot, reader.ReadDouble());
        feed?.Restore(reader);
        solver?.Restore(reader);
    }

    // Adding 0 turns -0 into 0.
    private double Read(int slot, int lane) => interpreter[slot, lane] + 0.0;

    private void SetUpAllLanes(ReadOnlySpan<double> parameters)
    {
        foreach (var (index, slot) in program.Parameters)
            interpreter.Broadcast(slot, parameters[index]);
        Run(program.SetUp, isDated: false);
    }

    private void GoToFirstStep()
    {
        GoTo(0);
        firstStepOfPeriod = 0;
        solver?.Start();
        LoadDate();
        if (program.StartReadsColumns)
            feed?.Load(interpreter, step: 0, stepsAhead: 1);
        Run(program.Start, isDated: false);
    }

    private void GoTo(long nextStep)
    {
        step = nextStep;
        year = timeline.YearsBefore(step) + 1;
        firstStepOfNextYear = timeline.StepsIn(year);
    }

    private void LoadDate()
    {
        if (program.Dates.Length == 0)
            return;
        var time = new RunTime(step, year, timeline[step]);
        foreach (var (read, slot) in program.Dates)
            interpreter.Broadcast(slot, read(time));
    }

    /// <param name="isDated">Whether a message should say in which step a requirement was broken.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(Routine routine, bool isDated = true)
    {
        // Only interpreted code can go on after a violation.
        int stop = OnViolation is null ? interpreter.Run(routine) : interpreter.Interpret(routine.Code);
        while (stop != LaneInterpreter.Finished)
        {
            ReportViolation(routine, stop, isDated);
            stop = interpreter.Interpret(routine.Code, from: stop + 1);
        }
    }

    private void ReportViolation(Routine routine, int position, bool isDated)
    {
        var check = routine.Code[position];
        int lane = interpreter.ViolatingLane;
        var requirement = program.Slots.Requirements[check.Result];
        var violation = new RequirementViolation(
            Value: interpreter[check.A, lane],
            Low: interpreter[check.B, lane],
            High: interpreter[check.C, lane],
            When: isDated ? When() : ""
        );
        var diagnostic = requirement.Explain(violation);
        if (OnViolation is null)
            throw new InputException([diagnostic]);

        hasViolation = true;
        OnViolation(requirement, diagnostic, lane);
    }

    private string When() => $" on {timeline[step]}";
}
