using System.Numerics;
using System.Runtime.CompilerServices;
using WaterSim.Core.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Programs;

/// <summary>
/// Runs routines on several replications at once. Each slot holds one value for each lane, and each instruction works on all of them,
/// so the cost of interpreting it is shared. Lanes never mix: a lane's bits do not depend on its neighbours or on the vector width.
/// </summary>
internal sealed unsafe class Machine
{
    /// <summary>A slot's room is a multiple of this, the widest vector there is.</summary>
    public const int LaneMultiple = 8;

    private readonly PinnedArray<double> values;
    private int lanes = 1;

    public Machine(SlotTable slots, int stride)
    {
        Stride = stride;
        values = new PinnedArray<double>(slots.Count * stride);
        foreach (var (constant, slot) in slots.Constants)
            values.Span.Slice(slot * stride, stride).Fill(constant);
    }

    /// <summary>The most lanes, and the distance between slots.</summary>
    public int Stride { get; }

    /// <summary>How many lanes are in use. The others hold leftovers.</summary>
    public int LaneCount
    {
        get => lanes;
        set => lanes = value >= 1 && value <= Stride ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    public double* Values => values.Start;

    public ref double this[int slot, int lane] => ref values.Start[(slot * Stride) + lane];

    /// <summary>Sets a slot in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Broadcast(int slot, double value)
    {
        double* target = values.Start + (slot * Stride);
        for (int i = 0; i < lanes; i += Lanes.Count)
            new Lanes(value).Store(target + i);
    }

    /// <summary>Runs a routine from an instruction on. Gives the position of a requirement that some lane breaks, or -1 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(Instruction[] routine, int from = 0)
    {
        double* slots = values.Start;
        nint stride = Stride, count = lanes;
        for (int position = from; (uint)position < (uint)routine.Length; position++)
        {
            ref readonly var instruction = ref routine[position];
            double* result = slots + (instruction.Result * stride);
            double* a = slots + (instruction.A * stride);
            double* b = slots + (instruction.B * stride);
            nint i = 0;
            switch (instruction.Opcode)
            {
                case Opcode.Add:
                    do
                        (Vector.Load(a + i) + Vector.Load(b + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Subtract:
                    do
                        (Vector.Load(a + i) - Vector.Load(b + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Multiply:
                    do
                        (Vector.Load(a + i) * Vector.Load(b + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Divide:
                    do
                        (Vector.Load(a + i) / Vector.Load(b + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Min:
                    do
                        Min(Vector.Load(a + i), Vector.Load(b + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Max:
                    do
                        Max(Vector.Load(a + i), Vector.Load(b + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Copy:
                    do
                        Vector.Load(a + i).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.IfLess:
                    double* c = slots + (instruction.C * stride), d = slots + (instruction.D * stride);
                    do
                        Choose(Vector.LessThan(Vector.Load(a + i), Vector.Load(b + i)), c + i, d + i).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.IfEqual:
                    c = slots + (instruction.C * stride);
                    d = slots + (instruction.D * stride);
                    do
                        Choose(Vector.Equals(Vector.Load(a + i), Vector.Load(b + i)), c + i, d + i).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Fill:
                    c = slots + (instruction.C * stride);
                    d = slots + (instruction.D * stride);
                    do
                        Fill(Vector.Load(a + i), Vector.Load(b + i), Vector.Load(c + i), Vector.Load(d + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Spread:
                    c = slots + (instruction.C * stride);
                    do
                        Spread(Vector.Load(a + i), Vector.Load(b + i), Vector.Load(c + i)).Store(result + i);
                    while ((i += Lanes.Count) < count);
                    break;
                case Opcode.Require:
                    c = slots + (instruction.C * stride);
                    var met = Vector<long>.AllBitsSet;
                    do
                        met &= Vector.GreaterThanOrEqual(Vector.Load(a + i), Vector.Load(b + i)) & Vector.LessThanOrEqual(Vector.Load(a + i), Vector.Load(c + i));
                    while ((i += Lanes.Count) < count);
                    if (met != Vector<long>.AllBitsSet && LaneInBreach(instruction) >= 0)
                        return position;
                    break;
                default:
                    RunFunction(instruction.Opcode, result, a, b);
                    break;
            }
        }

        return -1;
    }

    /// <summary>The first lane in use that breaks a requirement, or -1.</summary>
    public int LaneInBreach(in Instruction check)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            if (!(this[check.A, lane] >= this[check.B, lane] && this[check.A, lane] <= this[check.C, lane]))
                return lane;
        }

        return -1;
    }

    // Spelt out, because the hardware's own minimum treats NaN and -0 differently on x64 and Arm.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Min(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.LessThan<double>(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Max(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.GreaterThan<double>(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Choose(Vector<long> condition, double* then, double* otherwise) =>
        Vector.ConditionalSelect(condition, Vector.Load(then), Vector.Load(otherwise));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fill(Lanes amount, Lanes start, Lanes end, Lanes size) =>
        Vector.ConditionalSelect(Vector.LessThan<double>(amount, end), Min(Max(amount - start, Lanes.Zero), size), size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Spread(Lanes value, Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.IsNaN(a) | Vector.IsNaN(b), new Lanes(double.NaN), value);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunFunction(Opcode opcode, double* result, double* a, double* b)
    {
        if (opcode == Opcode.Power)
        {
            for (int lane = 0; lane < lanes; lane++)
                result[lane] = PortableMath.Pow(a[lane], b[lane]);
            return;
        }

        for (int i = 0; i < lanes; i += Lanes.Count)
        {
            var x = Vector.Load(a + i);
            var y = opcode switch
            {
                Opcode.Sqrt => Vector.SquareRoot(x),
                Opcode.Floor => Vector.Floor(x),
                Opcode.Exp => PortableMath.Exp(x),
                Opcode.Log => PortableMath.Log(x),
                _ => throw new ArgumentOutOfRangeException(nameof(opcode)),
            };
            y.Store(result + i);
        }
    }
}
