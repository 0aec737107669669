namespace WaterSim.Network.Programs;

/// <summary>Compiles terms to a list of instructions, computing each distinct value once.</summary>
/// <param name="definitions">Variables that stand for other terms.</param>
internal sealed class RoutineBuilder(SlotTable slots, IReadOnlyDictionary<Variable, Term> definitions)
{
    // Until Finish, an operand is a slot, or the complement of the position of the instruction that computes it.
    private readonly List<Instruction> code = [];
    private readonly Dictionary<Term, int> operands = [];
    private readonly Dictionary<Instruction, int> computed = [];
    private readonly Dictionary<int, int> placed = [];
    private readonly List<(int Slot, int Value)> assignments = [];

    public int Length => code.Count;

    /// <summary>Computes a term into a slot that still holds it when the routine has run.</summary>
    public int Keep(Term term)
    {
        int value = Compute(term);
        if (value >= 0 && slots.IsState(value))
            value = Copy(value);
        if (value >= 0)
            return value;
        return placed.TryGetValue(~value, out int slot) ? slot : placed[~value] = slots.Reserve();
    }

    /// <summary>Sets a variable. Every term of the routine sees the variables as they were when it began.</summary>
    public void Assign(Variable variable, Term term)
    {
        int value = Compute(term);
        if (value >= 0 && !term.IsFixed)
            value = Copy(value);
        assignments.Add((slots.Of(variable), value));
    }

    public void Require(Requirement requirement)
    {
        if (requirement.IsAlwaysMet)
            return;
        int value = Compute(requirement.Value);
        var check = new Instruction(
            Opcode.Require,
            slots.Requirements.Count,
            value,
            Compute(requirement.Low),
            Compute(requirement.High),
            value
        );
        slots.Requirements.Add(requirement);
        (requirement is { IsFixed: true, AtStart: false } ? slots.SetUp : code).Add(check);
    }

    public Instruction[] Finish()
    {
        Dictionary<int, int> lastRead = [];
        for (int i = 0; i < code.Count; i++)
            lastRead[code[i].A] = lastRead[code[i].B] = lastRead[code[i].C] = lastRead[code[i].D] = i;

        foreach (var (slot, value) in assignments)
        {
            // A new value goes straight into its variable if nothing reads the old one afterwards.
            if (value < 0 && lastRead.GetValueOrDefault(slot) <= ~value && placed.TryAdd(~value, slot))
                continue;
            lastRead[value] = code.Count;
            placed[~Copy(value)] = slot;
        }

        var routine = new Instruction[code.Count];
        for (int i = 0; i < routine.Length; i++)
        {
            var (opcode, result, a, b, c, d) = code[i];
            foreach (int operand in (ReadOnlySpan<int>)[a, b, c, d])
            {
                if (
                    operand < 0
                    && !placed.ContainsKey(~operand)
                    && lastRead.GetValueOrDefault(operand) == i
                    && lastRead.Remove(operand)
                )
                    slots.Return(Slot(operand));
            }

            int life = int.MaxValue;
            if (opcode != Opcode.Require && !placed.TryGetValue(i, out result))
                (result, life) = (slots.Borrow(), lastRead.GetValueOrDefault(~i, i) - i);
            routine[i] = new Instruction(opcode, result, Slot(a), Slot(b), Slot(c), Slot(d)) { Life = life };
        }

        return routine;

        int Slot(int operand) => operand >= 0 ? operand : routine[~operand].Result;
    }

    private int Compute(Term root)
    {
        Stack<Term> pending = [];
        pending.Push(root);
        while (pending.TryPeek(out var term))
        {
            var needs =
                term is Variable variable && definitions.TryGetValue(variable, out var meaning)
                    ? [meaning]
                    : term.Operands;
            if (operands.ContainsKey(term))
                pending.Pop();
            else if (Array.Find(needs, need => !operands.ContainsKey(need)) is { } missing)
                pending.Push(missing);
            else
                operands[term] = Emit(term, needs);
        }

        return operands[root];
    }

    private int Emit(Term term, Term[] needs)
    {
        if (term.IsConstant)
            return slots.Of(term.Value);
        if (term is Variable variable)
            return needs.Length > 0 ? operands[needs[0]] : slots.Of(variable);

        var operation = new Instruction(term.Opcode, 0, Operand(0), Operand(1), Operand(2), Operand(3));
        if (term.IsFixed)
            return slots.Hoist(operation);
        return computed.TryGetValue(operation, out int value) ? value : computed[operation] = Append(operation);

        int Operand(int i) => operands[needs[i < needs.Length ? i : 0]];
    }

    private int Copy(int value) => Append(new Instruction(Opcode.Copy, 0, value, value, value, value));

    private int Append(Instruction operation)
    {
        code.Add(operation);
        return ~(code.Count - 1);
    }
}
