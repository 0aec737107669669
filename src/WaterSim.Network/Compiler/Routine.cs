using System.Numerics;
using System.Runtime.CompilerServices;

namespace WaterSim.Network.Compiler;

/// <summary>
/// A list of instructions. It is interpreted until it has run often enough to pay for machine code, which gives the
/// same bits.
/// </summary>
internal sealed class Routine(Instruction[] code)
{
    // Compiling an instruction costs about as much as interpreting it this many times.
    private const int RunsBeforeCompiling = 5_000;

    private int runs;
    private NativeCode.CompiledBlock[]? compiled;

    public Instruction[] Code => code;

    /// <summary>The machine code, if there is any yet.</summary>
    public NativeCode.CompiledBlock[]? Compiled => compiled;

    /// <summary>
    /// Any thread may call it. The one whose run reaches the count compiles, while the others go on interpreting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountRun()
    {
        bool isCounting = compiled is null && Vector.IsHardwareAccelerated && runs < RunsBeforeCompiling;
        if (isCounting && Interlocked.Increment(ref runs) == RunsBeforeCompiling)
            Compile();
    }

    public void Compile() => Volatile.Write(ref compiled, NativeCode.Compile(code));
}
