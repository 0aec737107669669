using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics.X86;
using WaterSim.Core.Expressions;
using Lanes = System.Numerics.Vector<double>;

namespace WaterSim.Network.Compiler;

/// <summary>
/// Turns instructions into methods that run them on one vector of lanes, with the short-lived values in registers.
/// </summary>
internal sealed unsafe class NativeCode
{
    // The runtime stops optimising a method that is much longer.
    private const int MaxBlockLength = 400;

    // A compiled method's arguments: the functions that it calls, then those of CompiledBlock.
    private static readonly OpCode LoadFunctions = OpCodes.Ldarg_0;
    private static readonly OpCode LoadSlots = OpCodes.Ldarg_1;
    private static readonly OpCode LoadIdleMask = OpCodes.Ldarg_2;

    private readonly ILGenerator il;
    private readonly Dictionary<int, LocalBuilder> registers = [];
    private readonly List<Operation> functions = [];

    private NativeCode(ILGenerator il) => this.il = il;

    /// <summary>
    /// Gives <see cref="LaneInterpreter.Finished"/>, or the position of a requirement that a lane in use breaks.
    /// </summary>
    /// <param name="idleMask">All ones in the lanes that hold leftovers.</param>
    public delegate int CompiledBlock(double* slots, long* idleMask);

    /// <exception cref="NotSupportedException">An instruction has an opcode that cannot be compiled.</exception>
    public static CompiledBlock[] Compile(Instruction[] code)
    {
        List<CompiledBlock> blocks = [];
        for (int start = 0; start < code.Length; start += MaxBlockLength)
            blocks.Add(CompileBlock(code, start, end: Math.Min(start + MaxBlockLength, code.Length)));
        return [.. blocks];
    }

    private static CompiledBlock CompileBlock(Instruction[] code, int start, int end)
    {
        Type[] parameters = [typeof(Operation[]), typeof(double*), typeof(long*)];
        var method = new DynamicMethod("Step", typeof(int), parameters, typeof(NativeCode).Module, skipVisibility: true)
        {
            InitLocals = false,
        };

        var writer = new NativeCode(method.GetILGenerator());
        for (int position = start; position < end; position++)
        {
            var instruction = code[position];
            if (instruction.Opcode == Opcode.Require)
                writer.Require(instruction, position);
            else
                writer.Compute(instruction, outlivesBlock: instruction.Lifetime >= end - position);
        }

        writer.Return(LaneInterpreter.Finished);
        return method.CreateDelegate<CompiledBlock>(writer.functions.ToArray());
    }

    private void Compute(Instruction instruction, bool outlivesBlock)
    {
        PushResult(instruction);
        var register = il.DeclareLocal(typeof(Lanes));
        il.Emit(OpCodes.Stloc, register);
        registers[instruction.Result] = register;
        if (outlivesBlock)
            Store(instruction.Result);
    }

    private void PushResult(Instruction instruction)
    {
        var (opcode, _, a, b, c, d) = instruction;
        switch (opcode)
        {
            case Opcode.Add:
                Call(VectorMethods.Add, a, b);
                break;
            case Opcode.Subtract:
                Call(VectorMethods.Subtract, a, b);
                break;
            case Opcode.Multiply:
                Call(VectorMethods.Multiply, a, b);
                break;
            case Opcode.Divide:
                Call(VectorMethods.Divide, a, b);
                break;
            case Opcode.Min:
                Call(VectorMethods.Min, a, b);
                break;
            case Opcode.Max:
                Call(VectorMethods.Max, a, b);
                break;
            case Opcode.IfLess:
                Call(VectorMethods.Less, a, b);
                Call(VectorMethods.Select, c, d);
                break;
            case Opcode.IfEqual:
                Call(VectorMethods.Equal, a, b);
                Call(VectorMethods.Select, c, d);
                break;
            case Opcode.PartBetween:
                PushPartBetween(amount: a, start: b, end: c, size: d);
                break;
            case Opcode.UnlessNaN:
                Call(VectorMethods.UnlessNaN, a, b, c);
                break;
            case Opcode.Call:
                PushFunction(instruction.Function!, a, b);
                break;
            case Opcode.Copy:
                Push(a);
                break;
            default:
                throw new NotSupportedException($"{opcode} cannot be compiled.");
        }
    }

    // amount < end ? min(max(amount - start, 0), size) : size
    private void PushPartBetween(int amount, int start, int end, int size)
    {
        Call(VectorMethods.Less, amount, end);
        Call(VectorMethods.Subtract, amount, start);
        Call(VectorMethods.Zero);
        Call(VectorMethods.Max);
        Call(VectorMethods.Min, size);
        Call(VectorMethods.Select, size);
    }

    private void PushFunction(Operation function, int a, int b)
    {
        if (function.Vectorised is { Method.IsStatic: true } vectorised)
        {
            Call(vectorised.Method, a);
            return;
        }

        il.Emit(LoadFunctions);
        il.Emit(OpCodes.Ldc_I4, functions.Count);
        il.Emit(OpCodes.Ldelem_Ref);
        functions.Add(function);
        Call(VectorMethods.ApplyOperation, a, b);
    }

    private void Require(Instruction check, int position)
    {
        var (_, _, value, low, high, _) = check;

        // A mask of the lanes that are in range or idle.
        Call(VectorMethods.AtMost, low, value);
        Call(VectorMethods.AtMost, value, high);
        Call(VectorMethods.And);
        il.Emit(LoadIdleMask);
        il.Emit(OpCodes.Ldobj, typeof(Lanes));
        Call(VectorMethods.Or);

        var isMet = il.DefineLabel();
        Call(VectorMethods.Zero);
        Call(VectorMethods.EqualsAny);
        il.Emit(OpCodes.Brfalse, isMet);

        // The message will need the values.
        Store(value);
        Store(low);
        Store(high);
        Return(position);
        il.MarkLabel(isMet);
    }

    /// <summary>Calls a method on what is on the stack, followed by some slots.</summary>
    private void Call(MethodInfo method, params ReadOnlySpan<int> slots)
    {
        foreach (int slot in slots)
            Push(slot);
        il.Emit(OpCodes.Call, method);
    }

    private void Push(int slot)
    {
        if (registers.TryGetValue(slot, out var register))
        {
            il.Emit(OpCodes.Ldloc, register);
            return;
        }

        PushAddress(slot);
        il.Emit(OpCodes.Ldobj, typeof(Lanes));
    }

    private void Store(int slot)
    {
        PushAddress(slot);
        Push(slot);
        il.Emit(OpCodes.Stobj, typeof(Lanes));
    }

    private void PushAddress(int slot)
    {
        il.Emit(LoadSlots);
        il.Emit(OpCodes.Ldc_I4, LaneInterpreter.OffsetOf(slot) * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private void Return(int value)
    {
        il.Emit(OpCodes.Ldc_I4, value);
        il.Emit(OpCodes.Ret);
    }

    /// <summary>The methods on vectors that compiled code calls. The runtime inlines all but the last.</summary>
    private static class VectorMethods
    {
        public static readonly MethodInfo Add = Operator("op_Addition");
        public static readonly MethodInfo Subtract = Operator("op_Subtraction");
        public static readonly MethodInfo Multiply = Operator("op_Multiply");
        public static readonly MethodInfo Divide = Operator("op_Division");
        public static readonly MethodInfo And = Operator("op_BitwiseAnd");
        public static readonly MethodInfo Or = Operator("op_BitwiseOr");
        public static readonly MethodInfo Less = Binary(Vector.LessThan<double>);
        public static readonly MethodInfo AtMost = Binary(Vector.LessThanOrEqual<double>);
        public static readonly MethodInfo Equal = Binary(Vector.Equals<double>);

        // On x64 the hardware's own minimum and maximum are exactly ours.
        public static readonly MethodInfo Min = Binary(Sse2.IsSupported ? Vector.MinNative : Lanewise.Min);
        public static readonly MethodInfo Max = Binary(Sse2.IsSupported ? Vector.MaxNative : Lanewise.Max);

        public static readonly MethodInfo Select = Ternary(Vector.ConditionalSelect<double>);
        public static readonly MethodInfo UnlessNaN = Ternary(Lanewise.UnlessNaN);
        public static readonly MethodInfo EqualsAny = new Func<Lanes, Lanes, bool>(Vector.EqualsAny).Method;
        public static readonly MethodInfo Zero = typeof(Lanes).GetProperty(nameof(Lanes.Zero))!.GetMethod!;
        public static readonly MethodInfo ApplyOperation = OnTwoVectors(typeof(Operation), nameof(Operation.Apply));

        private static MethodInfo Operator(string name) => OnTwoVectors(typeof(Lanes), name);

        private static MethodInfo OnTwoVectors(Type type, string name) =>
            type.GetMethod(name, [typeof(Lanes), typeof(Lanes)])!;

        private static MethodInfo Binary(Func<Lanes, Lanes, Lanes> function) => function.Method;

        private static MethodInfo Ternary(Func<Lanes, Lanes, Lanes, Lanes> function) => function.Method;
    }
}
