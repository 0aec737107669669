using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics.X86;
using WaterSim.Core.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Programs;

/// <summary>
/// Turns instructions into a method that runs them on one vector of lanes, with the short-lived values in registers.
/// </summary>
internal sealed unsafe class NativeCode
{
    // The runtime stops optimising a method that is much longer.
    private const int BlockLength = 400;

    private static readonly MethodInfo Add = Operator("op_Addition"),
        Subtract = Operator("op_Subtraction"),
        Multiply = Operator("op_Multiply"),
        Divide = Operator("op_Division");
    private static readonly MethodInfo And = Operator("op_BitwiseAnd"),
        Or = Operator("op_BitwiseOr");
    private static readonly MethodInfo Less = Binary(Vector.LessThan<double>),
        AtMost = Binary(Vector.LessThanOrEqual<double>),
        Equal = Binary(Vector.Equals<double>);
    private static readonly MethodInfo Select = new Func<Lanes, Lanes, Lanes, Lanes>(
        Vector.ConditionalSelect<double>
    ).Method;
    private static readonly MethodInfo Zero = typeof(Lanes).GetProperty(nameof(Lanes.Zero))!.GetMethod!;

    private readonly ILGenerator il;
    private readonly Dictionary<int, LocalBuilder> registers = [];

    private NativeCode(ILGenerator il) => this.il = il;

    /// <summary>Gives the position of a requirement that is broken in a lane which is not idle, or -1.</summary>
    /// <param name="idle">All ones in the lanes that hold leftovers.</param>
    public delegate int CompiledRoutine(double* slots, long* idle);

    public static CompiledRoutine[] Of(Instruction[] code) => [.. code.Index().Chunk(BlockLength).Select(Compile)];

    private static CompiledRoutine Compile((int Position, Instruction Instruction)[] block)
    {
        // The first argument only makes the delegate a closed one, which is quicker to call.
        var method = new DynamicMethod(
            "Step",
            typeof(int),
            [typeof(object), typeof(double*), typeof(long*)],
            typeof(NativeCode).Module,
            skipVisibility: true
        )
        {
            InitLocals = false,
        };
        var writer = new NativeCode(method.GetILGenerator());
        foreach (var (position, instruction) in block)
        {
            if (instruction.Opcode == Opcode.Require)
                writer.Require(instruction, position);
            else
                writer.Compute(instruction, outlivesBlock: instruction.Life > block[^1].Position - position);
        }

        writer.Return(-1);
        return method.CreateDelegate<CompiledRoutine>(null);
    }

    private static MethodInfo Operator(string name) => typeof(Lanes).GetMethod(name, [typeof(Lanes), typeof(Lanes)])!;

    private static MethodInfo Binary(Func<Lanes, Lanes, Lanes> function) => function.Method;

    private static MethodInfo Unary(Func<Lanes, Lanes> function) => function.Method;

    private void Compute(Instruction instruction, bool outlivesBlock)
    {
        var (opcode, result, a, b, c, d) = instruction;
        switch (opcode)
        {
            case Opcode.Copy:
                Load(a);
                break;
            case Opcode.Min or Opcode.Max:
                Load(a);
                Load(b);
                MinOrMax(opcode);
                break;
            case Opcode.IfLess or Opcode.IfEqual:
                Call(opcode == Opcode.IfLess ? Less : Equal, a, b);
                Call(Select, c, d);
                break;
            case Opcode.Fill:
                Call(Less, a, c);
                Call(Subtract, a, b);
                Call(Zero);
                MinOrMax(Opcode.Max);
                Load(d);
                MinOrMax(Opcode.Min);
                Call(Select, d);
                break;
            case Opcode.Spread:
                Call(new Func<Lanes, Lanes, Lanes, Lanes>(Lanewise.Spread).Method, a, b, c);
                break;
            case Opcode.Sqrt or Opcode.Floor or Opcode.Exp or Opcode.Log:
                Call(
                    Unary(
                        opcode switch
                        {
                            Opcode.Sqrt => Vector.SquareRoot,
                            Opcode.Floor => Vector.Floor,
                            Opcode.Exp => Lanewise.Exp,
                            _ => PortableMath.Log,
                        }
                    ),
                    a
                );
                break;
            default:
                Call(
                    opcode switch
                    {
                        Opcode.Add => Add,
                        Opcode.Subtract => Subtract,
                        Opcode.Multiply => Multiply,
                        Opcode.Divide => Divide,
                        _ => Binary(Lanewise.Power),
                    },
                    a,
                    b
                );
                break;
        }

        il.Emit(OpCodes.Stloc, registers[result] = il.DeclareLocal(typeof(Lanes)));
        if (outlivesBlock)
            Store(result);
    }

    // On x64 the hardware's own minimum is exactly ours.
    private void MinOrMax(Opcode opcode) =>
        Call(
            Binary(
                Sse2.IsSupported
                    ? opcode == Opcode.Min
                        ? Vector.MinNative
                        : Vector.MaxNative
                    : opcode == Opcode.Min
                        ? Lanewise.Min
                        : Lanewise.Max
            )
        );

    private void Require(Instruction check, int position)
    {
        var met = il.DefineLabel();
        Call(AtMost, check.B, check.A);
        Call(AtMost, check.A, check.C);
        Call(And);
        il.Emit(OpCodes.Ldarg_2);
        il.Emit(OpCodes.Ldobj, typeof(Lanes));
        Call(Or);
        Call(Zero);
        Call(new Func<Lanes, Lanes, bool>(Vector.EqualsAny).Method);
        il.Emit(OpCodes.Brfalse, met);

        // The message will need the values.
        foreach (int slot in (ReadOnlySpan<int>)[check.A, check.B, check.C])
            Store(slot);
        Return(position);
        il.MarkLabel(met);
    }

    /// <summary>Calls a function on what is on the stack, followed by some slots.</summary>
    private void Call(MethodInfo function, params ReadOnlySpan<int> slots)
    {
        foreach (int slot in slots)
            Load(slot);
        il.Emit(OpCodes.Call, function);
    }

    private void Load(int slot)
    {
        if (registers.TryGetValue(slot, out var register))
        {
            il.Emit(OpCodes.Ldloc, register);
            return;
        }

        Address(slot);
        il.Emit(OpCodes.Ldobj, typeof(Lanes));
    }

    private void Store(int slot)
    {
        Address(slot);
        Load(slot);
        il.Emit(OpCodes.Stobj, typeof(Lanes));
    }

    private void Address(int slot)
    {
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Ldc_I4, slot * LaneInterpreter.Width * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private void Return(int value)
    {
        il.Emit(OpCodes.Ldc_I4, value);
        il.Emit(OpCodes.Ret);
    }
}
