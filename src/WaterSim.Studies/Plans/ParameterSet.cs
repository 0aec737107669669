using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;

namespace WaterSim.Studies.Plans;

/// <summary>
/// A model's <c>parameters</c>. One given as a formula of others is only a name for that formula: it is replaced
/// wherever it is used, so it follows them in every alternative and at every point of an optimisation.
/// </summary>
internal sealed class ParameterSet
{
    private const int LargestExpansion = 10_000,
        LongestChain = 32;

    private readonly List<string> names = [];
    private readonly List<double> defaults = [];
    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<string, (Field Field, Expression Formula)> written = [];
    private readonly Dictionary<string, Expression> expanded = [];
    private readonly HashSet<string> used = [];

    public ParameterSet(Field? parameters)
    {
        foreach (var entry in parameters?.Entries() ?? [])
        {
            var formula = entry.Expression() ?? new Constant(0);
            if (formula.Names().Any())
            {
                written[entry.Name] = (entry, formula);
                continue;
            }

            indices[entry.Name] = names.Count;
            names.Add(entry.Name);
            defaults.Add(entry.Number() ?? 0);
        }

        foreach (string name in written.Keys)
            Expand(name, []);
    }

    /// <summary>
    /// The parameters that have values of their own, in the order of every <c>double[]</c> of parameters.
    /// </summary>
    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<double> Defaults => defaults;

    /// <summary>Those, and the named formulas.</summary>
    public IEnumerable<string> AllNames => names.Concat(written.Keys);

    /// <summary>The position of a parameter in <see cref="Names"/>, or -1.</summary>
    public int IndexOf(string name) => indices.GetValueOrDefault(name, -1);

    /// <summary>Whether any formula of the model depends on it.</summary>
    public bool IsUsed(int index) => used.Contains(names[index]);

    /// <summary>For a model whose use of them cannot be seen.</summary>
    public void UseAll() => used.UnionWith(names);

    /// <summary>Writes out the named formulas in an expression, and notes the parameters that it uses.</summary>
    public Expression Use(Expression expression)
    {
        var result = expression.Fold(expanded.GetValueOrDefault);
        used.UnionWith(result.Names());
        return result;
    }

    /// <summary>
    /// The position of the parameter that an entry's key sets; null, with the reason reported, if it cannot be set.
    /// </summary>
    public int? Settable(Field entry)
    {
        if (IndexOf(entry.Name) is >= 0 and var index)
            return index;
        if (written.TryGetValue(entry.Name, out var formula))
            entry.Diagnostics.Error(
                entry.KeyWhere,
                $"\"{entry.Name}\" is a formula (line {formula.Field.Where.Line}), so it cannot be set.",
                "Set the parameters that it uses, or give it a plain number there."
            );
        else
            entry.Diagnostics.Error(
                entry.KeyWhere,
                $"The model has no parameter \"{entry.Name}\".",
                $"{Spelling.Advise(entry.Name, names, "parameters")} A new one goes under the model's \"parameters\"."
            );
        return null;
    }

    private Expression Expand(string name, List<string> chain)
    {
        if (expanded.TryGetValue(name, out var known))
            return known;

        var (field, formula) = written[name];
        if (chain.Contains(name))
            return Refuse(
                $"\"{name}\" depends on itself: {string.Join(" -> ", chain.SkipWhile(link => link != name))} -> {name}.",
                "Give one of them a plain number."
            );
        if (chain.Count >= LongestChain)
            return Refuse(
                $"\"{name}\" ends a chain of more than the limit of {LongestChain} formulas.",
                "Write some of them out."
            );

        if (formula.Names().FirstOrDefault(other => IndexOf(other) < 0 && !written.ContainsKey(other)) is { } unknown)
            return Refuse($"There is no parameter \"{unknown}\".", Spelling.Advise(unknown, AllNames, "parameters"));
        var result = formula.Fold(other => written.ContainsKey(other) ? Expand(other, [.. chain, name]) : null);
        return Size(result) > LargestExpansion
            ? Refuse($"Written out, \"{name}\" has more than the limit of {LargestExpansion:N0} terms.", "Simplify it.")
            : expanded[name] = result;

        Expression Refuse(string message, string fix)
        {
            field.Error(message, fix);
            return expanded[name] = new Constant(1);
        }
    }

    private static long Size(Expression expression) => expression is Call call ? 1 + call.Arguments.Sum(Size) : 1;
}
