using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Reading;

/// <summary>What kind of number a key takes.</summary>
/// <param name="Words">Completes "it must be ...".</param>
internal sealed record Quantity(double Low, double High, string Words, bool IsVolume = false, bool IsFlow = false)
{
    private const double Largest = 1e100;

    public static Quantity Any { get; } = new(-Largest, Largest, "between -1e100 and 1e100");

    public static Quantity NotNegative { get; } = new(0, Largest, "from 0 to 1e100");

    public static Quantity Share { get; } = new(0, 1, "a share from 0 to 1");

    public static Quantity Volume { get; } = NotNegative with { IsVolume = true };

    /// <summary>A volume in a step, which may be written as a rate.</summary>
    public static Quantity Flow { get; } = Volume with { IsFlow = true };

    public static Quantity SignedFlow { get; } = Any with { IsVolume = true, IsFlow = true };
}

/// <summary>
/// Reads a network's numbers as terms. Names are resolved when first used, so they may be written in any order.
/// </summary>
internal sealed class FormulaScope
{
    private const int DeepestChain = 64;

    private readonly ModelContext context;
    private readonly Dictionary<string, Func<Term>> meanings = [];
    private readonly Dictionary<string, Term> resolved = [];
    private readonly List<string> chain = [];

    public FormulaScope(ModelContext context, Clock clock, string? unit)
    {
        (this.context, Clock, UnitName) = (context, clock, unit);
        Unit = unit is null ? null : FlowUnit.Parse(unit);
        foreach (var (index, name) in context.Parameters.Names.Index())
            Define(name, () => new Parameter(index));
    }

    public Clock Clock { get; }

    public string? UnitName { get; }

    public FlowUnit? Unit { get; }

    public Diagnostics Diagnostics => context.Diagnostics;

    public List<Requirement> Requirements { get; } = [];

    /// <summary>Whether anything changes with the years, so that one year is not like another.</summary>
    public bool HasTrend { get; set; }

    /// <summary>Names to suggest that are not defined: the record's unused columns.</summary>
    public IReadOnlyList<string> OtherNames { get; set; } = [];

    /// <summary>Set when the record could not be read, so that its columns are not known.</summary>
    public bool ForgivesUnknownNames { get; set; }

    /// <summary>Splits "2.5 m3/s" into its formula and its unit.</summary>
    public static (string Formula, FlowUnit? Unit) SplitUnit(string text)
    {
        text = text.Trim();
        int space = text.LastIndexOf(' ');
        string formula = text[..Math.Max(space, 0)].TrimEnd();
        bool isComplete =
            formula.Length > 0
            && (char.IsLetterOrDigit(formula[^1]) || formula[^1] is ')' or ']')
            && !formula.EndsWith(" and")
            && !formula.EndsWith(" or");
        bool isWithinName = formula.LastIndexOf('[') > formula.LastIndexOf(']');
        return isComplete && !isWithinName && FlowUnit.Parse(text[space..]) is { } unit
            ? (formula, unit)
            : (text, null);
    }

    public bool Knows(string name) => meanings.ContainsKey(name) || context.Parameters.AllNames.Contains(name);

    /// <summary>The first meaning given to a name stands.</summary>
    public void Define(string name, Func<Term> meaning) => meanings.TryAdd(name, meaning);

    /// <summary>The term for a name, as used by a field.</summary>
    public Term Resolve(string name, Field user)
    {
        if (resolved.TryGetValue(name, out var known))
            return known;
        if (!meanings.TryGetValue(name, out var meaning))
        {
            if (!ForgivesUnknownNames || name.Contains('.'))
                user.Error(
                    $"\"{name}\" means nothing in \"{user.Name}\".",
                    Spelling.Advise(name, meanings.Keys.Union(context.Parameters.AllNames).Union(OtherNames), "names")
                );
            return new Variable();
        }

        if (chain.Contains(name) || chain.Count >= DeepestChain)
        {
            user.Error(
                chain.Contains(name)
                    ? $"\"{name}\" depends on itself: {string.Join(" -> ", chain.SkipWhile(link => link != name))} -> {name}."
                    : $"\"{name}\" ends a chain of more than the limit of {DeepestChain} formulas.",
                "Write one of them in terms of other things. NODE.storage and LINK.last_flow come from the step before, so they are always safe."
            );
            return new Variable();
        }

        chain.Add(name);
        var term = meaning();
        chain.RemoveAt(chain.Count - 1);
        return resolved[name] = term;
    }

    /// <summary>
    /// A formula or a seasonal list, which is then held to its range in every step. Null if the key is absent or wrong.
    /// </summary>
    public Term? Read(Field? field, Quantity quantity)
    {
        if (field is null)
            return null;
        if (field.Node is Sequence list && list.Items is not [Scalar { IsQuoted: false }])
            return Seasonal(field, quantity);

        int errors = Diagnostics.ErrorCount;
        var (text, unit) = field.Node is Scalar scalar ? SplitUnit(scalar.Text) : ("", null);
        var written = (
            unit is null ? field : field with { Node = (Scalar)field.Node with { Text = text } }
        ).Expression();
        if (written is null)
            return null;

        if (
            unit is not null
            && written is Call sum
            && sum.IsAnyOf(Operation.Add, Operation.Subtract)
            && !IsBracketed(text)
        )
        {
            field.Error(
                $"{unit} would be the unit of all of this sum.",
                $"If that is meant, write ({text}) {unit}. If not, name the part that is in {unit} under \"rules\"."
            );
            return null;
        }

        var term =
            context.Parameters.Use(written).ToTerm(name => Resolve(name, field)) * Conversion(field, unit, quantity);
        if (Diagnostics.ErrorCount == errors)
            Require(term, quantity.Low, quantity.High, breach => OutOfRange(field, quantity, breach));
        return Diagnostics.ErrorCount == errors ? term : null;
    }

    /// <summary>A capacity, which is unlimited if it is absent or says so.</summary>
    public Term Limit(Field? field, Quantity quantity) =>
        field is null || field.Node is Scalar { Text: "unlimited" or ".inf" }
            ? Term.Unlimited
            : Read(field, quantity) ?? 1;

    /// <summary>A formula of the parameters alone.</summary>
    public Term? Fixed(Field? field, Quantity quantity)
    {
        if (Read(field, quantity) is var term && term is null or { IsFixed: true })
            return term;
        field!.Error($"\"{field.Name}\" cannot change during a run.", "Use only numbers and parameters in it.");
        return null;
    }

    /// <summary>
    /// Reports a constant that is out of range at once, and has anything else checked in each alternative and step.
    /// </summary>
    public void Require(
        Term value,
        Term low,
        Term high,
        Func<RequirementViolation, Diagnostic> explain,
        bool atStart = false
    )
    {
        var requirement = new Requirement(value, low, high, explain) { AtStart = atStart };
        if (!(value.IsConstant && low.IsConstant && high.IsConstant))
            Requirements.Add(requirement);
        else if (!requirement.IsAlwaysMet)
            Diagnostics.Add(explain(new RequirementViolation(value.Value, low.Value, high.Value, "")));
    }

    /// <summary>Requires one number to be no more than another, but for rounding.</summary>
    public void RequireOrder(
        Term lower,
        Term higher,
        Field where,
        Func<RequirementViolation, string> message,
        string fix,
        bool atStart = false
    )
    {
        const double Rounding = 1e-12;
        var ceiling = higher.IsInfinite ? higher : higher + (Rounding * Term.Max(higher, -higher));
        Require(
            lower,
            -Term.Unlimited,
            ceiling,
            breach => Diagnostic.Error(where.Where, message(breach), fix),
            atStart
        );
    }

    /// <summary>The cubic metres in the model's unit, for a key that needs them.</summary>
    public double CubicMetres(Field user)
    {
        if (Unit is { IsRate: false })
            return Unit.CubicMetres;
        user.Error(
            $"\"{user.Name}\" needs to know the size of the model's unit, {(UnitName is null ? "which is not given" : $"and \"{UnitName}\" is not a known volume")}.",
            "Set the model's \"unit\" to a volume, such as hm3, ML or acre-ft."
        );
        return 1;
    }

    // Whether the opening bracket stays open until the end, as it does not in "(a) + (b)".
    private static bool IsBracketed(string formula) =>
        Enumerable
            .Range(1, formula.Length - 1)
            .All(length => formula.AsSpan(0, length).Count('(') > formula.AsSpan(0, length).Count(')'));

    private static Diagnostic OutOfRange(Field field, Quantity quantity, RequirementViolation breach)
    {
        if (!double.IsFinite(breach.Value))
        {
            return Diagnostic.Error(
                field.Where,
                $"\"{field.Name}\" does not come to a finite number{breach.When}.",
                "Look for a division by zero, or a log or square root of a negative number."
            );
        }

        string fix =
            breach.Value < 0 && quantity.Low == 0
                ? "It cannot be negative. A formula can be held at 0 with max(0, ...)."
            : quantity.High <= 1 && breach.Value is > 1 and <= 100
                ? $"Write a share: {breach.Value / 100:G6} for {breach.Value:G6}%."
            : "Give a value in that range.";
        string words = breach.Value < 0 && quantity is { Low: 0, High: > 1 } ? "at least 0" : quantity.Words;
        return Diagnostic.Error(
            field.Where,
            $"\"{field.Name}\" is {breach.Value:G6}{breach.When}, but must be {words}.",
            fix
        );
    }

    private Term? Seasonal(Field field, Quantity quantity)
    {
        var items = field.List();
        var step = Clock.Timeline.Calendar.Step;
        if (!Clock.ProfileLengths.Contains(items.Count))
            field.Error(
                $"\"{field.Name}\" lists {Figures.Count(items.Count, "value")}.",
                "List 12, one for each month from January; or 52 weeks, or 365 or 366 days."
            );
        else if (items.Count > step.Seasons() + 1)
            field.Error(
                $"\"{field.Name}\" lists {items.Count} values a year, but the step is a {step.Name()}.",
                "Give no more than one value for each step, or use a shorter step."
            );
        else if (
            items
                .Select(item => item.Node is Sequence { Items.Count: > 1 } ? Refuse(item) : Read(item, quantity))
                .ToList()
                is var values
            && !values.Contains(null)
        )
            return Clock.Profile(values!);
        return null;

        static Term? Refuse(Field item)
        {
            item.Error("A list cannot hold another list here.", "Give one number or formula for each season.");
            return null;
        }
    }

    private Term Conversion(Field field, FlowUnit? unit, Quantity quantity)
    {
        if (unit is null)
            return 1;
        if (!quantity.IsVolume)
            field.Error($"\"{field.Name}\" is not a volume of water, so it cannot be in {unit}.", "Remove the unit.");
        else if (unit.IsRate && !quantity.IsFlow)
            field.Error($"\"{field.Name}\" is a volume, but {unit} is a rate.", "Give a volume, such as 120 hm3.");
        else if (unit.IsRate && unit.Period != Clock.Timeline.Calendar.Step)
            return unit.CubicMetres / unit.Days!.Value / CubicMetres(field) * Clock.Days;
        else
            return unit.CubicMetres / CubicMetres(field);
        return 1;
    }
}
