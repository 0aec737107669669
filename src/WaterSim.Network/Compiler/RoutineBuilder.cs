namespace WaterSim.Network.Compiler;

/// <summary>Compiles terms to a list of instructions, computing each distinct value once.</summary>
/// <remarks>
/// Until <see cref="Finish"/>, an instruction has no slot for its result. So an operand is either a slot, or a negative
/// number that stands for the result of an earlier instruction.
/// </remarks>
/// <param name="definitions">Variables that stand for other terms.</param>
internal sealed class RoutineBuilder(SlotTable slots, IReadOnlyDictionary<Variable, Term> definitions)
{
    private const int NoSlotYet = 0;

    private readonly List<Instruction> code = [];
    private readonly Dictionary<Term, int> operandOfTerm = [];
    private readonly Dictionary<Instruction, int> resultOfInstruction = [];
    private readonly List<(int Slot, int Operand)> assignments = [];

    // By position, the instructions whose results outlive the routine, and where those go.
    private readonly Dictionary<int, int> lastingSlots = [];

    // By operand, the position of the last instruction that reads it.
    private readonly Dictionary<int, int> lastRead = [];

    public int Length => code.Count;

    /// <summary>Computes a term into a slot that still holds it when the routine has run.</summary>
    public int Keep(Term term)
    {
        int operand = Compute(term);
        if (IsSlot(operand))
        {
            if (!slots.IsState(operand))
                return operand;

            // The routine may overwrite a state.
            operand = Copy(operand);
        }

        int position = PositionOf(operand);
        if (!lastingSlots.ContainsKey(position))
            lastingSlots[position] = slots.Reserve();
        return lastingSlots[position];
    }

    /// <summary>Sets a variable. Every term of the routine sees the variables as they were when it began.</summary>
    public void Assign(Variable variable, Term term)
    {
        int operand = Compute(term);

        // Another assignment may overwrite the slot first.
        if (IsSlot(operand) && !term.IsFixed)
            operand = Copy(operand);
        assignments.Add((slots.Of(variable), operand));
    }

    public void Require(Requirement requirement)
    {
        if (requirement.IsAlwaysMet)
            return;

        int value = Compute(requirement.Term);
        int low = Compute(requirement.Low);
        int high = Compute(requirement.High);
        var check = new Instruction(Opcode.Require, slots.Requirements.Count, value, low, high, value);
        slots.Requirements.Add(requirement);
        if (requirement.IsFixed && !requirement.AtStart)
            slots.SetUp.Add(check);
        else
            code.Add(check);
    }

    /// <summary>Makes the assignments and gives every result a slot. The builder cannot be used after this.</summary>
    public Instruction[] Finish()
    {
        for (int position = 0; position < code.Count; position++)
        {
            var (_, _, a, b, c, d) = code[position];
            foreach (int operand in (ReadOnlySpan<int>)[a, b, c, d])
                lastRead[operand] = position;
        }

        foreach (var (slot, operand) in assignments)
            PlaceAssignment(slot, operand);

        var finished = new Instruction[code.Count];
        for (int position = 0; position < finished.Length; position++)
        {
            FreeOperandsLastReadAt(position, finished);
            finished[position] = WithSlots(position, finished);
        }

        return finished;
    }

    private static bool IsSlot(int operand) => operand >= 0;

    private static int ResultOf(int position) => ~position;

    private static int PositionOf(int result) => ~result;

    private static int SlotOf(int operand, Instruction[] finished) =>
        IsSlot(operand) ? operand : finished[PositionOf(operand)].Result;

    // A new value goes straight into its variable if nothing reads the old one afterwards. Otherwise it is copied there
    // at the end.
    private void PlaceAssignment(int slot, int operand)
    {
        bool canOverwrite = !IsSlot(operand) && lastRead.GetValueOrDefault(slot) <= PositionOf(operand);
        if (canOverwrite && lastingSlots.TryAdd(PositionOf(operand), slot))
            return;

        int copy = PositionOf(Copy(operand));
        lastRead[operand] = copy;
        lastingSlots[copy] = slot;
    }

    private void FreeOperandsLastReadAt(int position, Instruction[] finished)
    {
        var (_, _, a, b, c, d) = code[position];
        foreach (int operand in (ReadOnlySpan<int>)[a, b, c, d])
        {
            bool isTemporary = !IsSlot(operand) && !lastingSlots.ContainsKey(PositionOf(operand));
            if (isTemporary && lastRead.TryGetValue(operand, out int reader) && reader == position)
            {
                // Forgetting it keeps an operand that is read twice from being freed twice.
                lastRead.Remove(operand);
                slots.Return(SlotOf(operand, finished));
            }
        }
    }

    private Instruction WithSlots(int position, Instruction[] finished)
    {
        var draft = code[position];
        var instruction = draft with
        {
            A = SlotOf(draft.A, finished),
            B = SlotOf(draft.B, finished),
            C = SlotOf(draft.C, finished),
            D = SlotOf(draft.D, finished),
        };
        if (instruction.Opcode == Opcode.Require)
            return instruction;
        if (lastingSlots.TryGetValue(position, out int slot))
            return instruction with { Result = slot };

        int lifetime = lastRead.GetValueOrDefault(ResultOf(position), position) - position;
        return instruction with { Result = slots.Borrow(), Lifetime = lifetime };
    }

    /// <summary>Emits a term after all that it needs. A long river is a deep term, so this does not recurse.</summary>
    private int Compute(Term root)
    {
        Stack<Term> pending = [];
        pending.Push(root);
        while (pending.TryPeek(out var term))
        {
            var inputs = InputsOf(term);
            if (operandOfTerm.ContainsKey(term))
                pending.Pop();
            else if (Array.Find(inputs, input => !operandOfTerm.ContainsKey(input)) is { } missing)
                pending.Push(missing);
            else
                operandOfTerm[term] = Emit(term, inputs);
        }

        return operandOfTerm[root];
    }

    private Term[] InputsOf(Term term)
    {
        if (term is Variable variable && definitions.TryGetValue(variable, out var definition))
            return [definition];
        return term.Operands;
    }

    private int Emit(Term term, Term[] inputs)
    {
        if (term.IsConstant)
            return slots.Of(term.Value);
        if (term is Variable variable)
            return inputs is [var definition] ? operandOfTerm[definition] : slots.Of(variable);

        var instruction = new Instruction(term.Opcode, NoSlotYet, Operand(0), Operand(1), Operand(2), Operand(3))
        {
            Function = term.Function,
        };
        if (term.IsFixed)
            return slots.Hoist(instruction);

        if (!resultOfInstruction.TryGetValue(instruction, out int result))
        {
            result = Append(instruction);
            resultOfInstruction[instruction] = result;
        }

        return result;

        int Operand(int i) => operandOfTerm[i < inputs.Length ? inputs[i] : inputs[0]];
    }

    private int Copy(int operand) =>
        Append(new Instruction(Opcode.Copy, NoSlotYet, operand, operand, operand, operand));

    private int Append(Instruction instruction)
    {
        code.Add(instruction);
        return ResultOf(code.Count - 1);
    }
}
