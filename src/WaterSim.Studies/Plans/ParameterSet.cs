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
    private const int MaxTerms = 10_000;
    private const int MaxChain = 32;

    private readonly List<string> names = [];
    private readonly List<double> defaults = [];
    private readonly Dictionary<string, int> indices = [];
    private readonly HashSet<string> used = [];

    // The named formulas: as the study has them, and with the formulas that they name written out.
    private readonly Dictionary<string, (Field Field, Expression Formula)> written = [];
    private readonly Dictionary<string, Expression> expanded = [];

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
        if (indices.TryGetValue(entry.Name, out int index))
            return index;

        if (written.TryGetValue(entry.Name, out var formula))
        {
            entry.Diagnostics.Error(
                entry.KeyWhere,
                $"\"{entry.Name}\" is a formula (line {formula.Field.Where.Line}), so it cannot be set.",
                "Set the parameters that it uses, or give it a plain number there."
            );
        }
        else
        {
            entry.Diagnostics.Error(
                entry.KeyWhere,
                $"The model has no parameter \"{entry.Name}\".",
                $"{Spelling.Advise(entry.Name, names, "parameters")} A new one goes under the model's \"parameters\"."
            );
        }

        return null;
    }

    /// <param name="chain">The formulas that are being written out, each of which named the next.</param>
    private Expression Expand(string name, List<string> chain)
    {
        if (!expanded.TryGetValue(name, out var expression))
        {
            // Any constant will do for a faulty formula, since the study will be refused.
            expression = TryExpand(name, chain) ?? new Constant(1);
            expanded[name] = expression;
        }

        return expression;
    }

    /// <returns>Null after reporting an error.</returns>
    private Expression? TryExpand(string name, List<string> chain)
    {
        var (field, formula) = written[name];
        if (chain.Contains(name))
        {
            string loop = string.Join(" -> ", chain.SkipWhile(link => link != name).Append(name));
            field.Error($"\"{name}\" depends on itself: {loop}.", "Give one of them a plain number.");
            return null;
        }

        if (chain.Count >= MaxChain)
        {
            field.Error(
                $"\"{name}\" ends a chain of more than the limit of {MaxChain} formulas.",
                "Write some of them out."
            );
            return null;
        }

        string? unknown = formula.Names().FirstOrDefault(other => IndexOf(other) < 0 && !written.ContainsKey(other));
        if (unknown is not null)
        {
            field.Error($"There is no parameter \"{unknown}\".", Spelling.Advise(unknown, AllNames, "parameters"));
            return null;
        }

        var result = formula.Fold(other => written.ContainsKey(other) ? Expand(other, [.. chain, name]) : null);
        if (TermsIn(result) <= MaxTerms)
            return result;

        field.Error($"Written out, \"{name}\" has more than the limit of {MaxTerms:N0} terms.", "Simplify it.");
        return null;
    }

    private static long TermsIn(Expression expression) => expression is Call call ? 1 + call.Arguments.Sum(TermsIn) : 1;
}
