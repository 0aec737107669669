using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// A basin's step as a <see cref="StepCompiler"/> leaves it: its routines, and the slots through which they meet the
/// outside. It is shared between threads.
/// </summary>
internal sealed class StepProgram
{
    public required Clock Clock { get; init; }

    /// <summary>What the solver has to solve between the two halves of the step.</summary>
    public required FlowGraph Graph { get; init; }

    public required SlotTable Slots { get; init; }

    /// <summary>The study's parameters that are read, by position.</summary>
    public required (int Index, int Slot)[] Parameters { get; init; }

    /// <summary>The sites whose flows are read.</summary>
    public required (int Site, int Slot)[] Columns { get; init; }

    public required (DateValue.Reading Read, int Slot)[] Dates { get; init; }

    /// <summary>The slots that a saved run must hold.</summary>
    public required int[] States { get; init; }

    /// <summary>The slots of the outputs, after <see cref="Observe"/>.</summary>
    public required int[] Outputs { get; init; }

    /// <summary>The slots of the traced terms, after each step.</summary>
    public required int[] Traced { get; init; }

    /// <summary>The slot that gives <see cref="Observe"/> the length of its period, in steps.</summary>
    public required int PeriodSteps { get; init; }

    /// <summary>The same in years.</summary>
    public required int PeriodYears { get; init; }

    /// <summary>The slots of the graph's inputs, and of its edges' flows.</summary>
    public required IReadOnlyDictionary<Term, int> SolverSlots { get; init; }

    /// <summary>Whether <see cref="Start"/> needs the first step's flows.</summary>
    public required bool StartReadsColumns { get; init; }

    /// <summary>Run whenever the parameters change.</summary>
    public required Routine SetUp { get; init; }

    /// <summary>Gives the states their first values.</summary>
    public required Routine Start { get; init; }

    /// <summary>Empty if the graph is.</summary>
    public required Routine BeforeAllocation { get; init; }

    public required Routine AfterAllocation { get; init; }

    public required Routine AfterYear { get; init; }

    /// <summary>Computes the outputs, and clears the totals.</summary>
    public required Routine Observe { get; init; }

    /// <summary>Where one of <see cref="SolverSlots"/> stands among a lane's values.</summary>
    public int SolverOffset(Term term) => LaneInterpreter.OffsetOf(SolverSlots[term]);
}
