using System.Numerics;

namespace WaterSim.Network.Programs;

/// <summary>
/// A list of instructions. It is interpreted until it has run often enough to pay for machine code, which gives the
/// same bits.
/// </summary>
internal sealed class Routine(Instruction[] code)
{
    // Compiling an instruction costs about as much as interpreting it this many times.
    private const int RunsBeforeCompiling = 5_000;

    private int runs;
    private NativeCode.CompiledRoutine[]? compiled;

    public Instruction[] Code => code;

    /// <summary>Counts a run, and gives the machine code if there is any yet. Any thread may call it.</summary>
    public NativeCode.CompiledRoutine[]? Compiled()
    {
        if (
            compiled is null
            && Vector.IsHardwareAccelerated
            && runs < RunsBeforeCompiling
            && Interlocked.Increment(ref runs) == RunsBeforeCompiling
        )
            Compile();
        return compiled;
    }

    public void Compile() => Volatile.Write(ref compiled, NativeCode.Of(code));
}
