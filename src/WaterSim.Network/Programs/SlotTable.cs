namespace WaterSim.Network.Programs;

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

    public IReadOnlyDictionary<double, int> Constants => constants;

    public List<Instruction> SetUp { get; } = [];

    public List<Requirement> Requirements { get; } = [];

    public int Of(Variable variable)
    {
        if (!variables.TryGetValue(variable, out int slot))
            slot = variables[variable] = Count++;
        if (variable is State)
            states.Add(slot);
        return slot;
    }

    public bool IsState(int slot) => states.Contains(slot);

    public int Of(double constant) =>
        constants.TryGetValue(constant, out int slot) ? slot : constants[constant] = Count++;

    /// <summary>Moves an operation out of the step and into the set-up.</summary>
    public int Hoist(Instruction operation)
    {
        if (!hoisted.TryGetValue(operation, out int slot))
            SetUp.Add(operation with { Result = slot = hoisted[operation] = Count++ });
        return slot;
    }

    public int Reserve() => Count++;

    // Reusing the slot freed last keeps a large network's temporaries in the cache.
    public int Borrow() => free.TryPop(out int slot) ? slot : Count++;

    public void Return(int slot) => free.Push(slot);
}
