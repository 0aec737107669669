using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Network.Accounts;
using WaterSim.Network.Compiler;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Reading;

/// <summary>Reads which outputs a network reports, and the objectives that are formulas of them.</summary>
internal sealed class OutputsReader
{
    private const int MaxChainLength = 32;

    private readonly FormulaScope scope;
    private readonly ModelContext context;

    // The basin's own. The objectives join them when all have been read.
    private readonly Dictionary<string, BasinOutput> outputs = [];
    private readonly Dictionary<string, Field> objectiveFields = [];
    private readonly Dictionary<string, BasinOutput> objectives = [];
    private readonly DefinitionChain chain = new(MaxChainLength, "objectives");

    public OutputsReader(Section model, OutputCatalogue catalogue, FormulaScope scope, ModelContext context)
    {
        this.scope = scope;
        this.context = context;
        AddBasinOutputs(catalogue, model);
        List<string> reported = [.. outputs.Keys.Where(IsAlwaysReported)];

        DeclareObjectives(model["objectives"]);
        foreach (string name in objectiveFields.Keys)
            ObjectiveNamed(name);
        foreach (var (name, objective) in objectives)
            outputs[name] = objective;

        // What the study asks for goes before the water balance.
        List<string> asked = [.. objectiveFields.Keys.Concat(ReadAskedNames(model["outputs"])).Except(reported)];
        int balance = reported.FindIndex(name => name.StartsWith(BasinTotals.BalancePrefix));
        reported.InsertRange(balance < 0 ? reported.Count : balance, asked);

        Reported = [.. reported.Select(name => outputs[name].Output)];
        Optional = [.. outputs.Keys.Except(reported).Select(name => outputs[name].Output)];
    }

    public IReadOnlyList<Output> Reported { get; }

    public IReadOnlyList<Output> Optional { get; }

    /// <summary>Where each objective is written.</summary>
    public IReadOnlyDictionary<string, Location> Objectives =>
        objectiveFields.ToDictionary(entry => entry.Key, entry => entry.Value.Where);

    public Term TermOf(string output) => outputs[output].Value;

    /// <summary>Stands in for an output whose fault has been reported.</summary>
    private static BasinOutput Placeholder(string name) => new(new Output(name), () => 0);

    // Only a linear formula's values over short periods average to its value over a long one.
    private static bool IsLinear(Expression formula, Func<string, bool> isOutput)
    {
        if (formula is not Call call || !HasOutput(call))
            return true;

        bool arePartsLinear = call.Arguments.All(argument => IsLinear(argument, isOutput));
        if (call.Operation == Operation.Multiply)
            return arePartsLinear && call.Arguments.Count(HasOutput) == 1;
        if (call.Operation == Operation.Divide)
            return arePartsLinear && !HasOutput(call.Arguments[1]);
        return arePartsLinear && call.IsAnyOf(Operation.Add, Operation.Subtract, Operation.Negate);

        bool HasOutput(Expression part) => part.Names().Any(isOutput);
    }

    private bool IsAlwaysReported(string name) => outputs.GetValueOrDefault(name) is { IsAlwaysReported: true };

    private void AddBasinOutputs(OutputCatalogue catalogue, Section model)
    {
        foreach (var output in catalogue.All)
        {
            // Two elements of one name have been reported as that.
            string name = output.Output.Name;
            if (!outputs.TryAdd(name, output) && !context.Diagnostics.HasErrors)
                model["nodes"]?.Error($"Two outputs would be called \"{name}\".", "Rename the node or link.");
        }
    }

    private void DeclareObjectives(Field? field)
    {
        foreach (var entry in field?.Entries() ?? [])
        {
            // An objective may take the name of an output that is only computed on request.
            if (!IsAlwaysReported(entry.Name))
            {
                objectiveFields[entry.Name] = entry;
                continue;
            }

            context.Diagnostics.Error(
                entry.KeyWhere,
                $"The model already has an output \"{entry.Name}\".",
                "Give the objective another name."
            );
        }
    }

    private List<string> ReadAskedNames(Field? field)
    {
        List<string> names = [];
        foreach (var entry in field?.List() ?? [])
        {
            if (entry.Text() is { } name && FindOutput(name, entry) is not null)
                names.Add(name);
        }

        return names;
    }

    private BasinOutput? FindOutput(string name, Field user)
    {
        if (outputs.TryGetValue(name, out var output))
            return output;

        string advice = Spelling.Advise(name, outputs.Keys.Concat(objectiveFields.Keys), "outputs");
        user.Error($"The model has no output \"{name}\".", advice);
        return null;
    }

    private BasinOutput ObjectiveNamed(string name)
    {
        if (objectives.TryGetValue(name, out var known))
            return known;

        var field = objectiveFields[name];
        if (chain.FaultIn(name) is { } fault)
        {
            field.Error(fault, "Write one of them in terms of the model's own outputs.");
            return Placeholder(name);
        }

        objectives[name] = chain.Follow(name, () => ReadObjective(field));
        return objectives[name];
    }

    private BasinOutput ReadObjective(Field field)
    {
        var formula = field.Expression() is { } written ? context.Parameters.Use(written) : new Constant(0);

        // A parameter has null.
        var used = formula.Names().ToDictionary(name => name, name => OutputMeantBy(name, field));
        var value = formula.ToTerm(name => used[name]?.Value ?? scope.Resolve(name, field));
        if (used.Count == 0 && !double.IsFinite(value.Value))
        {
            field.Error(
                $"\"{field.Name}\" does not come to a finite number.",
                "Look for a division by zero, or a log or square root of a negative number."
            );
        }

        bool usesPathwise = used.Values.Any(output => output is { Output.IsPathwise: true });
        bool isPathwise = usesPathwise || !IsLinear(formula, isOutput: name => used[name] is not null);
        string? unit = formula is Name alias ? used[alias.Text]?.Output.Unit : null;
        return new BasinOutput(new Output(field.Name, unit, isPathwise), () => value);
    }

    /// <summary>What a name in an objective stands for; null if it is a parameter.</summary>
    private BasinOutput? OutputMeantBy(string name, Field objective)
    {
        // An objective that has taken an output's name may still use that output.
        bool isReplacedOutput = name == objective.Name && outputs.ContainsKey(name);
        if (objectiveFields.ContainsKey(name) && !isReplacedOutput)
            return ObjectiveNamed(name);

        bool isParameter = context.Parameters.IndexOf(name) >= 0;
        if (isParameter && !IsAlwaysReported(name))
            return null;

        return FindOutput(name, objective) ?? Placeholder(name);
    }
}
