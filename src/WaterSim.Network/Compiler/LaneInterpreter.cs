using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Compiler;

/// <summary>
/// Runs routines on several replications at once. Each slot holds one value for each lane, and each instruction works
/// on a vector of them. Lanes never mix: a lane's bits do not depend on its neighbours or on the vector width.
/// </summary>
internal sealed unsafe class LaneInterpreter
{
    /// <summary>The values in a slot. They fill one cache line, and the widest vector there is.</summary>
    public const int MaxLanes = 8;

    /// <summary>What a routine gives when it has broken no requirement.</summary>
    public const int Finished = -1;

    private const long AllOnes = -1;

    private readonly PinnedArray<double> values;

    // All ones in each lane that is not in use.
    private readonly PinnedArray<long> idleMask = new(MaxLanes);

    public LaneInterpreter(SlotTable slots)
    {
        values = new PinnedArray<double>(slots.Count * MaxLanes);
        LaneCount = 1;
        foreach (var (constant, slot) in slots.Constants)
            values.Span.Slice(OffsetOf(slot), MaxLanes).Fill(constant);
    }

    /// <summary>How many lanes are in use. The others hold leftovers.</summary>
    public int LaneCount
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfZero(value);
            field = value;
            idleMask.Span.Clear();
            idleMask.Span[value..].Fill(AllOnes);
        }
    }

    /// <summary>The first lane that broke the requirement at which a routine last stopped.</summary>
    public int ViolatingLane { get; private set; }

    public double* Values => values.Start;

    public ref double this[int slot, int lane] => ref values.Start[OffsetOf(slot) + lane];

    /// <summary>Where a slot's first lane stands among <see cref="Values"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OffsetOf(int slot) => slot * MaxLanes;

    /// <summary>Sets a slot in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Broadcast(int slot, double value)
    {
        double* target = values.Start + OffsetOf(slot);
        for (int i = 0; i < MaxLanes; i += Lanes.Count)
            new Lanes(value).Store(target + i);
    }

    /// <summary>
    /// Gives <see cref="Finished"/>, or the position of a requirement that some lane breaks. The lanes cannot go on
    /// after that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(Routine routine)
    {
        routine.CountRun();
        if (routine.Compiled is not { } blocks)
            return Interpret(routine.Code);

        foreach (var block in blocks)
        {
            for (int firstLane = 0; firstLane < LaneCount; firstLane += Lanes.Count)
            {
                int stop = block(values.Start + firstLane, idleMask.Start + firstLane);
                if (stop != Finished && IsViolated(routine.Code[stop], firstLane))
                    return stop;
            }
        }

        return Finished;
    }

    /// <summary>Like <see cref="Run"/>, but it can be taken up again after a broken requirement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Interpret(Instruction[] code, int from = 0)
    {
        // The unsigned test spares a bounds check.
        for (int position = from; (uint)position < (uint)code.Length; position++)
        {
            ref readonly var instruction = ref code[position];
            if (instruction.Opcode == Opcode.Require)
            {
                if (IsViolated(instruction, firstLane: 0))
                    return position;
                continue;
            }

            double* end = values.Start + LaneCount;
            for (double* lanes = values.Start; lanes < end; lanes += Lanes.Count)
                Evaluate(instruction, lanes).Store(lanes + OffsetOf(instruction.Result));
        }

        return Finished;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Evaluate(in Instruction instruction, double* lanes)
    {
        var a = Vector.Load(lanes + OffsetOf(instruction.A));
        var b = Vector.Load(lanes + OffsetOf(instruction.B));
        var c = Vector.Load(lanes + OffsetOf(instruction.C));
        var d = Vector.Load(lanes + OffsetOf(instruction.D));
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
            Opcode.PartBetween => Lanewise.PartBetween(a, b, c, d),
            Opcode.UnlessNaN => Lanewise.UnlessNaN(a, b, c),
            Opcode.Call => instruction.Function!.Apply(a, b),
            Opcode.Copy => a,
            _ => throw UnknownOpcode(instruction.Opcode),
        };
    }

    private static NotSupportedException UnknownOpcode(Opcode opcode) => new($"{opcode} cannot be interpreted.");

    private bool IsViolated(in Instruction check, int firstLane)
    {
        for (int lane = firstLane; lane < LaneCount; lane++)
        {
            double value = this[check.A, lane];
            bool isInRange = value >= this[check.B, lane] && value <= this[check.C, lane];
            if (!isInRange)
            {
                ViolatingLane = lane;
                return true;
            }
        }

        return false;
    }
}
