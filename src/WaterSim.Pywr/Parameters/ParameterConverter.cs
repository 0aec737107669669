using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Nodes;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Parameters;

/// <summary>
/// Turns Pywr's parameters into formulas, following their references to each other. Only those that some flow depends
/// on are looked at. <see cref="ParameterTypes"/> knows what each type means.
/// </summary>
internal sealed class ParameterConverter
{
    private const int MaxChainLength = 60;

    private readonly ConversionContext context;
    private readonly ParameterTypes types;
    private readonly Dictionary<(string Name, bool AsIndex), FormulaText> converted = [];

    // Formulas that are no plain numbers, but do not change in a run.
    private readonly HashSet<FormulaText> constants = [];

    // The parameters being converted, each for the one before.
    private readonly List<Field> chain = [];

    public ParameterConverter(ConversionContext context, Passages passages, Scenarios scenarios)
    {
        this.context = context;
        Storages = new StorageFormulas(context.Document, this, passages);
        types = new ParameterTypes(context, this, passages, scenarios);
    }

    public StorageFormulas Storages { get; }

    public bool IsConstant(FormulaText formula) => formula.Number is not null || constants.Contains(formula);

    public void MarkConstant(FormulaText formula) => constants.Add(formula);

    public List<string> UnusedNames()
    {
        var used = converted.Keys.Select(key => key.Name).ToHashSet();
        return [.. context.Document.Parameters.Keys.Where(name => !used.Contains(name))];
    }

    /// <summary>One of a node's keys; null if it is absent or infinite.</summary>
    public FormulaText? ValueOf(string node, Field? field)
    {
        if (field is null || field.Node is Scalar { IsNull: true } or Scalar { Text: "Infinity" or "inf" })
            return null;
        return Convert(field, $"{node}_{field.Name}");
    }

    /// <summary>A node's rate a day, as a volume a step; null if it is absent or infinite.</summary>
    public FormulaText? VolumeOf(string node, Field? field) =>
        ValueOf(node, field) is { } rate ? rate * context.Steps.Days : null;

    /// <summary>A number, a parameter's name, or a parameter written in place.</summary>
    /// <param name="name">What to call it, if it needs a name and has none.</param>
    /// <param name="asIndex">A threshold has an index, 0 or 1, as well as a value.</param>
    public FormulaText Convert(Field field, string name, bool asIndex = false)
    {
        if (field.Node is Scalar { IsQuoted: true } reference)
            return ConvertNamed(reference.Text, field, asIndex);
        if (field.Node is Mapping)
            return Follow(field, () =>
                types.Convert(new PywrItem(field, $"The parameter for \"{name}\""), name, asIndex)
            );
        return Follow(field, () => PywrItem.NumberIn(field));
    }

    public List<FormulaText> ConvertEach(Field list, string name, bool asIndex = false)
    {
        var items = list.List();
        if (items.Count == 0)
            throw new InputException(list.Where, $"\"{list.Name}\" is empty.", "List at least one parameter.");
        return [.. items.Select((item, i) => Convert(item, $"{name}_{i + 1}", asIndex))];
    }

    /// <summary>An item's <c>parameters</c>, or else its <c>values</c>.</summary>
    public List<FormulaText> ChoicesOf(PywrItem item, string name, int count)
    {
        List<FormulaText> choices = item["parameters"] is { } list
            ? ConvertEach(list, name)
            : [.. context.Document.ValuesOf(item)];
        if (choices.Count != count)
            throw item.WrongCount(choices.Count, count);
        return choices;
    }

    private static bool IsThreshold(Field definition)
    {
        string type = definition.Peek("type")?.Text() ?? "";
        return type.Contains("threshold", StringComparison.OrdinalIgnoreCase);
    }

    private FormulaText ConvertNamed(string name, Field user, bool asIndex)
    {
        var definitions = context.Document.Parameters;
        if (!definitions.TryGetValue(name, out var definition))
        {
            user.Error($"There is no parameter \"{name}\".", Spelling.Advise(name, definitions.Keys, "parameters"));
            return 0;
        }

        // Any other parameter's index is its value.
        bool isIndex = IsThreshold(definition) && asIndex;
        if (converted.TryGetValue((name, isIndex), out var known))
            return known;

        var formula = Follow(definition, () => Define(name, definition, isIndex));
        converted[(name, isIndex)] = formula;
        return formula;
    }

    /// <summary>
    /// Gives a named parameter a name in the study: a number as a parameter, and a formula as a rule.
    /// </summary>
    private FormulaText Define(string name, Field definition, bool asIndex)
    {
        string studyName = asIndex ? $"{name}_index" : name;
        var formula = types.Convert(new PywrItem(definition, $"Parameter \"{name}\""), studyName, asIndex);
        if (formula.Number is { } number)
        {
            var parameter = context.Draft.AddParameter(studyName, number);
            MarkConstant(parameter);
            return parameter;
        }

        return formula.IsPlainName ? formula : context.Draft.AddRule(studyName, formula);
    }

    // A fault is reported and replaced by 0, so that the other parameters are still looked at.
    private FormulaText Follow(Field field, Func<FormulaText> convert)
    {
        const string Fix = "Write one of them in terms of other things.";
        if (chain.Count >= MaxChainLength)
        {
            field.Error($"\"{field.Name}\" ends a chain of more than the limit of {MaxChainLength} parameters.", Fix);
            return 0;
        }

        if (chain.Exists(earlier => ReferenceEquals(earlier.Node, field.Node)))
        {
            field.Error($"\"{field.Name}\" depends on itself.", Fix);
            return 0;
        }

        chain.Add(field);
        var formula = context.Diagnostics.Catch(convert);
        chain.RemoveAt(chain.Count - 1);
        return formula ?? 0;
    }
}
