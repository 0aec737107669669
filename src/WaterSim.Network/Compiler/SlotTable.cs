namespace WaterSim.Network.Compiler;

/// <summary>
/// The slots that a program's routines share, and the set-up routine that fills those which depend on the parameters
/// alone.
/// </summary>
internal sealed class SlotTable
{
    private readonly Dictionary<Variable, int> variables = [];
    private readonly Dictionary<double, int> constants = [];
    private readonly Dictionary<Instruction, int> hoisted = [];
    private readonly HashSet<int> states = [];
    private readonly Stack<int> free = [];

    public int Count { get; private set; }

    /// <summary>Each constant's slot.</summary>
    public IReadOnlyDictionary<double, int> Constants => constants;

    public List<Instruction> SetUp { get; } = [];

    /// <summary>Numbered as the instructions that check them are.</summary>
    public List<Requirement> Requirements { get; } = [];

    public int Of(Variable variable)
    {
        if (variables.TryGetValue(variable, out int known))
            return known;

        int slot = Reserve();
        variables[variable] = slot;
        if (variable is State)
            states.Add(slot);
        return slot;
    }

    public int Of(double constant)
    {
        if (!constants.ContainsKey(constant))
            constants[constant] = Reserve();
        return constants[constant];
    }

    public bool IsState(int slot) => states.Contains(slot);

    /// <summary>Moves an instruction out of the step and into the set-up, and gives the slot of its result.</summary>
    public int Hoist(Instruction instruction)
    {
        if (hoisted.TryGetValue(instruction, out int known))
            return known;

        int slot = Reserve();
        hoisted[instruction] = slot;
        SetUp.Add(instruction with { Result = slot });
        return slot;
    }

    /// <summary>A slot that nothing else will use.</summary>
    public int Reserve() => Count++;

    /// <summary>A slot for a temporary. Reusing the one freed last keeps a large network in the cache.</summary>
    public int Borrow() => free.TryPop(out int slot) ? slot : Reserve();

    public void Return(int slot) => free.Push(slot);
}
