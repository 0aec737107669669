using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Network.Compiler;
using WaterSim.Studies.Plans;

namespace WaterSim.Network.Reading;

/// <summary>
/// The names that a network's formulas may use. Each is worked out when first used, so they may be written in any
/// order. A name that cannot be is reported, and stands as a placeholder.
/// </summary>
internal sealed class FormulaScope
{
    private const int MaxChainLength = 64;

    private readonly ParameterSet parameters;
    private readonly Dictionary<string, Func<Term>> meanings = [];
    private readonly Dictionary<string, Term> resolved = [];
    private readonly DefinitionChain chain = new(MaxChainLength, "formulas");

    public FormulaScope(ParameterSet parameters)
    {
        this.parameters = parameters;
        foreach (var (index, name) in parameters.Names.Index())
            Define(name, () => new Parameter(index));
    }

    /// <summary>Whether anything changes with the years, so that one year is not like another.</summary>
    public bool HasTrend { get; set; }

    /// <summary>Names to suggest that are not defined: the record's unused columns.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    /// <summary>Set when the record could not be read, so that any plain name might be one of its columns.</summary>
    public bool HasUnknownColumns { get; init; }

    public bool Knows(string name) => meanings.ContainsKey(name) || parameters.AllNames.Contains(name);

    /// <summary>The first meaning given to a name stands.</summary>
    public void Define(string name, Func<Term> meaning) => meanings.TryAdd(name, meaning);

    /// <summary>The term for a formula that is written in a field.</summary>
    public Term Translate(Expression formula, Field user) =>
        parameters.Use(formula).ToTerm(name => Resolve(name, user));

    /// <summary>The term for a name that a field uses.</summary>
    public Term Resolve(string name, Field user)
    {
        if (resolved.TryGetValue(name, out var known))
            return known;

        if (!meanings.TryGetValue(name, out var meaning))
        {
            ReportUnknown(name, user);
            return new Variable();
        }

        if (chain.FaultIn(name) is { } fault)
        {
            user.Error(
                fault,
                "Write one of them in terms of other things. "
                    + "NODE.storage and LINK.last_flow come from the step before, so they are always safe."
            );
            return new Variable();
        }

        var term = chain.Follow(name, meaning);
        resolved[name] = term;
        return term;
    }

    private void ReportUnknown(string name, Field user)
    {
        bool mayBeColumn = HasUnknownColumns && !name.Contains('.');
        if (mayBeColumn)
            return;

        var known = meanings.Keys.Union(parameters.AllNames).Union(OtherNames);
        user.Error($"\"{name}\" means nothing in \"{user.Name}\".", Spelling.Advise(name, known, "names"));
    }
}
