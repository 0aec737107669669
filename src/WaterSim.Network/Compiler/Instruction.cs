using WaterSim.Core.Expressions;

namespace WaterSim.Network.Compiler;

/// <summary>One operation on numbered slots. Operands that it does not need repeat the first.</summary>
/// <param name="Result">The slot that it writes; for <see cref="Opcode.Require"/>, its requirement's number.</param>
internal readonly record struct Instruction(Opcode Opcode, int Result, int A, int B, int C, int D)
{
    public const int OutlivesRoutine = int.MaxValue;

    /// <summary>What an <see cref="Opcode.Call"/> applies.</summary>
    public Operation? Function { get; init; }

    /// <summary>How many instructions later its result is last read, or <see cref="OutlivesRoutine"/>.</summary>
    public int Lifetime { get; init; } = OutlivesRoutine;
}
