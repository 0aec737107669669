using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Reading;

/// <summary>Reads a network's numbers as terms, and gathers the ranges that they must keep to.</summary>
internal sealed class TermReader(FormulaScope scope, Clock clock, ModelUnit unit, Diagnostics diagnostics)
{
    // The share by which one number may pass another that it should not.
    private const double OrderRounding = 1e-12;

    public FormulaScope Scope => scope;

    public Clock Clock => clock;

    public ModelUnit Unit => unit;

    public Diagnostics Diagnostics => diagnostics;

    /// <summary>Those that cannot be checked until the run.</summary>
    public List<Requirement> Requirements { get; } = [];

    /// <summary>Whether a term is free of the states, so that a state's first value can depend on it.</summary>
    public static bool IsKnownAtStart(Term term) => !Term.VariablesIn(term).Any(variable => variable is State);

    /// <summary>
    /// A formula or a seasonal list, which is then held to its range in every step. Null if the key is absent or wrong.
    /// </summary>
    public Term? Read(Field? field, Quantity quantity)
    {
        if (field is null)
            return null;

        // YAML reads a lone name in brackets as a list of one.
        bool isList = field.Node is Sequence { Items: not [Scalar { IsQuoted: false }] };
        if (isList)
            return ReadProfile(field, quantity);

        int errorsBefore = diagnostics.ErrorCount;
        var term = ReadFormula(field, quantity);
        if (term is null || diagnostics.ErrorCount > errorsBefore)
            return null;

        Require(
            new Requirement(term, quantity.Low, quantity.High, violation => OutOfRange(field, quantity, violation))
        );
        return diagnostics.ErrorCount > errorsBefore ? null : term;
    }

    /// <summary>A capacity, which is unlimited if it is absent or says so.</summary>
    public Term ReadLimit(Field? field, Quantity quantity)
    {
        if (field is null || field.Node is Scalar { Text: "unlimited" or ".inf" })
            return Term.Unlimited;
        return Read(field, quantity) ?? 1;
    }

    /// <summary>A formula of the parameters alone.</summary>
    public Term? ReadFixed(Field? field, Quantity quantity)
    {
        if (field is null || Read(field, quantity) is not { } term)
            return null;
        if (term.IsFixed)
            return term;

        field.Error($"\"{field.Name}\" cannot change during a run.", "Use only numbers and parameters in it.");
        return null;
    }

    /// <summary>A volume at the start of the run, which cannot depend on any other.</summary>
    /// <param name="defaultField">Where the default is written.</param>
    public Term ReadInitial(Field? field, Term byDefault, Field? defaultField)
    {
        var initial = byDefault;
        if (field is not null)
            initial = Read(field, Quantity.Volume) ?? 0;
        if (IsKnownAtStart(initial))
            return initial;

        (field ?? defaultField)?.Error(
            "The volume at the start of the run depends on a storage or flow that is not known until then.",
            "Give \"initial\" in numbers and parameters."
        );
        return 0;
    }

    /// <summary>
    /// Reports a constant that is out of range at once, and has anything else checked in each alternative and step.
    /// </summary>
    public void Require(Requirement requirement)
    {
        if (!requirement.IsConstant)
        {
            Requirements.Add(requirement);
        }
        else if (!requirement.IsAlwaysMet)
        {
            var (term, low, high, explain) = requirement;
            diagnostics.Add(explain(new RequirementViolation(term.Value, low.Value, high.Value, When: "")));
        }
    }

    /// <summary>Requires one number to be no more than another, but for rounding.</summary>
    /// <param name="message">Gets the lower number as the violation's value, and the higher as its high end.</param>
    public void RequireOrder(
        Term lower,
        Term higher,
        Field where,
        Func<RequirementViolation, string> message,
        string fix,
        bool atStart = false
    )
    {
        var ceiling = higher.IsInfinite ? higher : higher + (OrderRounding * Term.Abs(higher));
        Require(new Requirement(lower, -Term.Unlimited, ceiling, Explain) { AtStart = atStart });

        Diagnostic Explain(RequirementViolation violation) => Diagnostic.Error(where.Where, message(violation), fix);
    }

    // Whether the opening bracket stays open until the end, as it does not in "(a) + (b)".
    private static bool IsBracketed(string formula)
    {
        for (int length = 1; length < formula.Length; length++)
        {
            var start = formula.AsSpan(0, length);
            if (start.Count('(') <= start.Count(')'))
                return false;
        }

        return true;
    }

    private static Diagnostic OutOfRange(Field field, Quantity quantity, RequirementViolation violation)
    {
        double value = violation.Value;
        if (!double.IsFinite(value))
        {
            return Diagnostic.Error(
                field.Where,
                $"\"{field.Name}\" does not come to a finite number{violation.When}.",
                "Look for a division by zero, or a log or square root of a negative number."
            );
        }

        bool isWronglyNegative = value < 0 && quantity.Low == 0;
        bool isShare = quantity.High <= 1;
        string range = isWronglyNegative && !isShare ? "at least 0" : quantity.RangeInWords;
        string message = $"\"{field.Name}\" is {value:G6}{violation.When}, but must be {range}.";

        string fix = "Give a value in that range.";
        if (isWronglyNegative)
            fix = "It cannot be negative. A formula can be held at 0 with max(0, ...).";
        else if (isShare && value is > 1 and <= 100)
            fix = $"Write a share: {value / 100:G6} for {value:G6}%.";
        return Diagnostic.Error(field.Where, message, fix);
    }

    private Term? ReadFormula(Field field, Quantity quantity)
    {
        if (field.Node is Scalar scalar)
        {
            var (text, writtenUnit) = ModelUnit.Split(scalar.Text);
            if (writtenUnit is not null)
                return ReadWithUnit(field, scalar with { Text = text }, writtenUnit, quantity);
        }

        return field.Expression() is { } formula ? scope.Translate(formula, field) : null;
    }

    private Term? ReadWithUnit(Field field, Scalar number, FlowUnit writtenUnit, Quantity quantity)
    {
        var withoutUnit = field with { Node = number };
        if (withoutUnit.Expression() is not { } formula)
            return null;

        bool isSum = formula is Call call && call.IsAnyOf(Operation.Add, Operation.Subtract);
        if (isSum && !IsBracketed(number.Text))
        {
            field.Error(
                $"{writtenUnit} would be the unit of all of this sum.",
                $"If that is meant, write ({number.Text}) {writtenUnit}. "
                    + $"If not, name the part that is in {writtenUnit} under \"rules\"."
            );
            return null;
        }

        return scope.Translate(formula, field) * unit.FactorFrom(writtenUnit, field, quantity, clock);
    }

    private Term? ReadProfile(Field field, Quantity quantity)
    {
        var seasons = field.List();
        if (!Clock.ProfileLengths.Contains(seasons.Count))
        {
            field.Error(
                $"\"{field.Name}\" lists {Figures.Count(seasons.Count, "value")}.",
                "List 12, one for each month from January; or 52 weeks, or 365 or 366 days."
            );
            return null;
        }

        // One more is allowed, for 29 February.
        var step = clock.Timeline.Calendar.Step;
        if (seasons.Count > step.Seasons() + 1)
        {
            field.Error(
                $"\"{field.Name}\" lists {seasons.Count} values a year, but the step is a {step.Name()}.",
                "Give no more than one value for each step, or use a shorter step."
            );
            return null;
        }

        Term[] values = [.. seasons.Select(season => ReadSeason(season, quantity)).OfType<Term>()];
        return values.Length == seasons.Count ? Clock.Profile(values) : null;
    }

    private Term? ReadSeason(Field season, Quantity quantity)
    {
        if (season.Node is not Sequence { Items.Count: > 1 })
            return Read(season, quantity);

        season.Error("A list cannot hold another list here.", "Give one number or formula for each season.");
        return null;
    }
}
