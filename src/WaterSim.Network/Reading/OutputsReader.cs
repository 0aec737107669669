using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Network.Accounts;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Reading;

/// <summary>Reads which outputs a network reports, and the objectives that are formulas of them.</summary>
internal sealed class OutputsReader
{
    private const int DeepestChain = 32;

    private readonly FormulaScope scope;
    private readonly ModelContext context;
    private readonly Dictionary<string, BasinOutput> measures = [];
    private readonly Dictionary<string, Field> objectives = [];
    private readonly List<string> chain = [];

    public OutputsReader(BasinStep step, FormulaScope scope, ModelContext context, Section model)
    {
        (this.scope, this.context) = (scope, context);
        foreach (var measure in step.Ledger.Measures)
        {
            if (!measures.TryAdd(measure.Output.Name, measure) && !context.Diagnostics.HasErrors)
                model["nodes"]!.Error(
                    $"Two outputs would be called \"{measure.Output.Name}\".",
                    "Rename the node or link."
                );
        }

        List<string> reported =
        [
            .. measures.Values.Where(measure => measure.IsAlwaysReported).Select(measure => measure.Output.Name),
        ];
        foreach (var entry in model["objectives"]?.Entries() ?? [])
        {
            // An objective may take the name of an output that is only computed on request.
            if (measures.GetValueOrDefault(entry.Name) is { IsAlwaysReported: true })
                context.Diagnostics.Error(
                    entry.KeyWhere,
                    $"The model already has an output \"{entry.Name}\".",
                    "Give the objective another name."
                );
            else
                objectives[entry.Name] = entry;
        }

        Dictionary<string, BasinOutput> read = [];
        foreach (string name in objectives.Keys)
            Objective(name, read);
        foreach (var (name, measure) in read)
            measures[name] = measure;

        List<string> asked = [.. objectives.Keys];
        foreach (var entry in model["outputs"]?.List() ?? [])
        {
            if (entry.Text() is { } name && Find(name, entry) is not null)
                asked.Add(name);
        }

        int balance = reported.FindIndex(name => name.StartsWith(BasinLedger.BalancePrefix));
        reported.InsertRange(balance < 0 ? reported.Count : balance, asked.Except(reported).ToList());
        Reported = [.. reported.Select(name => measures[name].Output)];
        Optional = [.. measures.Keys.Except(reported).Select(name => measures[name].Output)];
    }

    public IReadOnlyList<Output> Reported { get; }

    public IReadOnlyList<Output> Optional { get; }

    public IReadOnlyDictionary<string, Location> Objectives =>
        objectives.ToDictionary(entry => entry.Key, entry => entry.Value.Where);

    public Term this[string name] => measures[name].Value;

    private BasinOutput? Find(string name, Field user)
    {
        if (!measures.TryGetValue(name, out var measure))
            user.Error(
                $"The model has no output \"{name}\".",
                Spelling.Advise(name, measures.Keys.Concat(objectives.Keys), "outputs")
            );
        return measure;
    }

    private BasinOutput Objective(string name, Dictionary<string, BasinOutput> read)
    {
        if (read.TryGetValue(name, out var known))
            return known;

        var field = objectives[name];
        if (chain.Contains(name) || chain.Count >= DeepestChain)
        {
            field.Error(
                chain.Contains(name)
                    ? $"\"{name}\" depends on itself: {string.Join(" -> ", chain.SkipWhile(link => link != name))} -> {name}."
                    : $"\"{name}\" ends a chain of more than the limit of {DeepestChain} objectives.",
                "Write one of them in terms of the model's own outputs."
            );
            return new BasinOutput(new Output(name), () => 0);
        }

        chain.Add(name);
        var formula = field.Expression() is { } written ? context.Parameters.Use(written) : new Constant(0);
        var used = formula
            .Names()
            .ToDictionary(
                other => other,
                other =>
                    objectives.ContainsKey(other) && !(other == name && measures.ContainsKey(name))
                        ? Objective(other, read)
                    : context.Parameters.IndexOf(other) >= 0
                    && measures.GetValueOrDefault(other) is not { IsAlwaysReported: true }
                        ? null
                    : Find(other, field) ?? new BasinOutput(new Output(other), () => 0)
            );
        chain.RemoveAt(chain.Count - 1);

        var value = formula.ToTerm(other => used[other]?.Value ?? scope.Resolve(other, field));
        if (value.IsConstant && !double.IsFinite(value.Value) && used.Count == 0)
            field.Error(
                $"\"{name}\" does not come to a finite number.",
                "Look for a division by zero, or a log or square root of a negative number."
            );
        bool isPathwise = !IsLinear(formula) || used.Values.Any(measure => measure?.Output.IsPathwise == true);
        return read[name] = new BasinOutput(
            new Output(name, formula is Name alias ? used[alias.Text]?.Output.Unit : null, isPathwise),
            () => value
        );

        // Only a linear formula's values over short periods average to its value over a long one.
        bool IsLinear(Expression part) =>
            part is not Call call
            || !HasOutput(call)
            || call switch
            {
                _ when call.IsAnyOf(Operation.Add, Operation.Subtract, Operation.Negate) => call.Arguments.All(
                    IsLinear
                ),
                _ when call.Operation == Operation.Multiply => call.Arguments.Count(HasOutput) == 1
                    && call.Arguments.All(IsLinear),
                _ when call.Operation == Operation.Divide => !HasOutput(call.Arguments[1])
                    && IsLinear(call.Arguments[0]),
                _ => false,
            };

        bool HasOutput(Expression part) => part.Names().Any(other => used[other] is not null);
    }
}
