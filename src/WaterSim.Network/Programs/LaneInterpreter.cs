using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Programs;

/// <summary>
/// Runs routines on several replications at once. Each slot holds one value for each lane, and each instruction works
/// on a vector of them. Lanes never mix: a lane's bits do not depend on its neighbours or on the vector width.
/// </summary>
internal sealed unsafe class LaneInterpreter
{
    /// <summary>
    /// The most lanes, and the distance between slots: one cache line, and the widest vector there is.
    /// </summary>
    public const int Width = 8;

    private readonly PinnedArray<double> values;
    private readonly PinnedArray<long> idle = new(Width);

    public LaneInterpreter(SlotTable slots)
    {
        values = new PinnedArray<double>(slots.Count * Width);
        LaneCount = 1;
        foreach (var (constant, slot) in slots.Constants)
            values.Span.Slice(slot * Width, Width).Fill(constant);
    }

    /// <summary>How many lanes are in use. The others hold leftovers.</summary>
    public int LaneCount
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfZero(field = value);
            idle.Span.Clear();
            idle.Span[value..].Fill(-1);
        }
    }

    /// <summary>The first lane that broke the requirement at which a routine last stopped.</summary>
    public int LaneInBreach { get; private set; }

    public double* Values => values.Start;

    public ref double this[int slot, int lane] => ref values.Start[(slot * Width) + lane];

    /// <summary>Sets a slot in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Broadcast(int slot, double value)
    {
        double* target = values.Start + (slot * Width);
        for (int i = 0; i < Width; i += Lanes.Count)
            new Lanes(value).Store(target + i);
    }

    /// <summary>
    /// Gives the position of a requirement that some lane breaks, or -1 at the end. The lanes cannot go on after that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(Routine routine)
    {
        if (routine.Compiled() is not { } blocks)
            return Interpret(routine.Code);
        foreach (var block in blocks)
        {
            for (int first = 0; first < LaneCount; first += Lanes.Count)
            {
                if (
                    block(values.Start + first, idle.Start + first) is >= 0 and var stop
                    && IsBroken(routine.Code[stop], first)
                )
                    return stop;
            }
        }

        return -1;
    }

    /// <summary>Like <see cref="Run"/>, but it can be taken up again after a broken requirement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Interpret(Instruction[] code, int from = 0)
    {
        for (int position = from; (uint)position < (uint)code.Length; position++)
        {
            ref readonly var instruction = ref code[position];
            if (instruction.Opcode == Opcode.Require)
            {
                if (IsBroken(instruction, 0))
                    return position;
                continue;
            }

            for (double* slots = values.Start, end = slots + LaneCount; slots < end; slots += Lanes.Count)
                Evaluate(instruction, slots).Store(slots + (instruction.Result * Width));
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Evaluate(in Instruction instruction, double* slots)
    {
        Lanes a = Vector.Load(slots + (instruction.A * Width)),
            b = Vector.Load(slots + (instruction.B * Width));
        Lanes c = Vector.Load(slots + (instruction.C * Width)),
            d = Vector.Load(slots + (instruction.D * Width));
        return instruction.Opcode switch
        {
            Opcode.Add => a + b,
            Opcode.Subtract => a - b,
            Opcode.Multiply => a * b,
            Opcode.Divide => a / b,
            Opcode.Min => Lanewise.Min(a, b),
            Opcode.Max => Lanewise.Max(a, b),
            Opcode.IfLess => Vector.ConditionalSelect(Vector.LessThan(a, b), c, d),
            Opcode.IfEqual => Vector.ConditionalSelect(Vector.Equals(a, b), c, d),
            Opcode.Fill => Lanewise.Fill(a, b, c, d),
            Opcode.Spread => Lanewise.Spread(a, b, c),
            Opcode.Sqrt => Vector.SquareRoot(a),
            Opcode.Floor => Vector.Floor(a),
            Opcode.Exp => Lanewise.Exp(a),
            Opcode.Log => PortableMath.Log(a),
            Opcode.Power => Lanewise.Power(a, b),
            _ => a,
        };
    }

    private bool IsBroken(in Instruction check, int firstLane)
    {
        for (int lane = firstLane; lane < LaneCount; lane++)
        {
            if (this[check.A, lane] >= this[check.B, lane] && this[check.A, lane] <= this[check.C, lane])
                continue;
            LaneInBreach = lane;
            return true;
        }

        return false;
    }
}
