using System.Runtime.CompilerServices;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// Replications that step through the same dates together, one in each lane of a machine. A lone run is an ensemble of
/// one.
/// </summary>
internal sealed unsafe class LaneSimulation
{
    private readonly StepProgram program;
    private readonly Timeline timeline;
    private readonly LaneInterpreter machine;
    private readonly FlowFeed? feed;
    private readonly IFlowSolver? solver;
    private DualSimplex? loopFinder;
    private long step,
        periodStart,
        year,
        nextYearStep;
    private bool isBreached;

    /// <param name="lanes">At most <see cref="LaneInterpreter.MaxLanes"/>.</param>
    /// <param name="isCommon">
    /// Whether to keep a replication's flows for the next start. Such an ensemble cannot be saved.
    /// </param>
    public LaneSimulation(StepProgram program, IFlowSource? flows, int lanes, bool isCommon = false)
    {
        (this.program, timeline) = (program, program.Clock.Timeline);
        machine = new LaneInterpreter(program.Slots);
        feed = flows is null || program.Columns.Length == 0 ? null : new FlowFeed(flows, program, lanes, isCommon);
        solver = program.Graph.Sites.Count == 0 ? null : IFlowSolver.For(program.Graph, program.SolverOffset, lanes);
    }

    /// <summary>
    /// If set, broken requirements are handed to it with their lane, and the step goes on without being solved.
    /// </summary>
    public Action<Requirement, Diagnostic, int>? OnBreach { get; init; }

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        machine.LaneCount = 1;
        SetParameters(parameters, isStart: true);
        feed?.Start(0, parameters, streams);
        Begin();
    }

    public void Start(ReadOnlySpan<Replica> replicas)
    {
        machine.LaneCount = replicas.Length;
        for (int lane = 0; lane < replicas.Length; lane++)
        {
            foreach (var (index, slot) in program.Parameters)
                machine[slot, lane] = replicas[lane].Parameters[index];
        }

        Run(program.SetUp, isDated: false);
        for (int lane = 0; lane < replicas.Length; lane++)
            feed?.Start(lane, replicas[lane].Parameters, replicas[lane].Streams);
        Begin();
    }

    /// <summary>For an ensemble of one.</summary>
    public void SetParameters(ReadOnlySpan<double> parameters, bool isStart = false)
    {
        foreach (var (index, slot) in program.Parameters)
            machine.Broadcast(slot, parameters[index]);
        Run(program.SetUp, isDated: false);
        if (!isStart)
            feed?.SetParameters(parameters);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(long steps)
    {
        for (; steps > 0; steps--)
        {
            LoadDate();
            feed?.Load(machine, step, steps);
            feed?.MoveOn();
            if (solver is not null)
            {
                Run(program.BeforeAllocation);
                if (!isBreached && !solver.Solve(machine.Values, machine.LaneCount))
                    throw new InputException([solver.Fault(When())]);
            }

            Run(program.AfterAllocation);
            if (++step == nextYearStep)
            {
                Run(program.AfterYear);
                nextYearStep = timeline.StepsIn(++year);
            }
        }
    }

    /// <summary>A loop that gains without limit at the costs that the parameters set, if there is one.</summary>
    public Diagnostic? FindEndlessLoop()
    {
        if (
            solver is null
            || isBreached
            || program.Graph.Edges.Any(edge => edge.Slopes.Any(slope => !slope.Money.IsFixed))
        )
            return null;
        loopFinder ??= new DualSimplex(program.Graph, program.SolverOffset, 1);
        for (int lane = 0; lane < machine.LaneCount; lane++)
        {
            if (loopFinder.HasEndlessLoop(machine.Values + lane))
                return loopFinder.Fault("");
        }

        return null;
    }

    /// <summary>Writes one row of outputs for each lane, and begins a new period.</summary>
    public void Observe(Span<double> rows)
    {
        // An empty period has totals of 0, and so means of 0.
        machine.Broadcast(program.PeriodSteps, Math.Max(1, step - periodStart));
        machine.Broadcast(program.PeriodYears, step > periodStart ? timeline.YearsBetween(periodStart, step) : 1);
        Run(program.Observe);
        periodStart = step;
        int[] slots = program.Outputs;
        for (int lane = 0, cell = 0; lane < machine.LaneCount; lane++)
        {
            foreach (int slot in slots)
                rows[cell++] = machine[slot, lane] + 0.0;
        }
    }

    /// <summary>A watched term's value in the last step. Adding 0 turns -0 into 0.</summary>
    public double Watched(int index, int lane = 0) => machine[program.Watched[index], lane] + 0.0;

    /// <summary>For an ensemble of one.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(step);
        writer.Write(periodStart);
        foreach (int slot in program.States)
            writer.Write(machine[slot, 0]);
        feed?.Save(writer);
        solver?.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        GoTo(reader.ReadInt64());
        periodStart = reader.ReadInt64();
        foreach (int slot in program.States)
            machine.Broadcast(slot, reader.ReadDouble());
        feed?.Restore(reader);
        solver?.Restore(reader);
    }

    private void Begin()
    {
        GoTo(periodStart = 0);
        solver?.Start();
        LoadDate();
        if (program.StartReadsColumns)
            feed!.Load(machine, 0, 1);
        Run(program.Start, isDated: false);
    }

    private void GoTo(long next)
    {
        step = next;
        year = timeline.YearsBefore(step) + 1;
        nextYearStep = timeline.StepsIn(year);
    }

    private void LoadDate()
    {
        if (program.Dates.Length == 0)
            return;
        var moment = new RunTime(step, year, timeline[step]);
        foreach (var (read, slot) in program.Dates)
            machine.Broadcast(slot, read(moment));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(Routine routine, bool isDated = true)
    {
        for (
            int stop = OnBreach is null ? machine.Run(routine) : machine.Interpret(routine.Code);
            stop >= 0;
            stop = machine.Interpret(routine.Code, stop + 1)
        )
            Report(routine.Code[stop], isDated);
    }

    private void Report(Instruction check, bool isDated)
    {
        int lane = machine.ViolatingLane;
        var requirement = program.Slots.Requirements[check.Result];
        var diagnostic = requirement.Explain(
            new RequirementViolation(
                machine[check.A, lane],
                machine[check.B, lane],
                machine[check.C, lane],
                isDated ? When() : ""
            )
        );
        if (OnBreach is null)
            throw new InputException([diagnostic]);
        isBreached = true;
        OnBreach(requirement, diagnostic, lane);
    }

    private string When() => $" on {timeline[step]}";
}
