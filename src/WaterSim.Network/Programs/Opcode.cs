namespace WaterSim.Network.Programs;

/// <summary>What a term is, and what an instruction does with its operands a, b, c and d.</summary>
internal enum Opcode
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,

    /// <summary>a &lt; b ? c : d.</summary>
    IfLess,

    /// <summary>a == b ? c : d.</summary>
    IfEqual,

    /// <summary>How far a is above b, from 0 to d; exactly d once a reaches c.</summary>
    Fill,

    /// <summary>a, or NaN if b or c is NaN.</summary>
    Spread,
    Sqrt,
    Floor,
    Exp,
    Log,
    Power,
    Copy,

    /// <summary>Stops the routine unless b &lt;= a &lt;= c.</summary>
    Require,
    Constant,
    Variable,
}

/// <summary>
/// One operation on numbered slots. A <see cref="Opcode.Require"/> has its requirement's number in place of a result.
/// </summary>
internal readonly record struct Instruction(Opcode Opcode, int Result, int A, int B, int C, int D)
{
    /// <summary>
    /// How many instructions later its result is last read; <see cref="int.MaxValue"/> if it outlives the routine.
    /// </summary>
    public int Life { get; init; } = int.MaxValue;
}
