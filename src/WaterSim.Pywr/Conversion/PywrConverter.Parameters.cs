using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;
using static WaterSim.Pywr.Writing.FormulaText;

namespace WaterSim.Pywr.Conversion;

// Pywr's parameters become formulas. Only those that some flow depends on are looked at.
internal sealed partial class PywrConverter
{
    private const int DeepestChain = 60;

    private static readonly Dictionary<string, string> Predicates = new()
    {
        ["LT"] = "<",
        ["GT"] = ">",
        ["LE"] = "<=",
        ["GE"] = ">=",
        ["EQ"] = "=",
    };

    private readonly Dictionary<(string Name, bool AsIndex), FormulaText> converted = [];
    private readonly HashSet<FormulaText> steady = [];
    private readonly List<Field> chain = [];

    private bool IsSteady(FormulaText formula) => formula.Number is not null || steady.Contains(formula);

    /// <summary>A node's rate a day, as a volume a step; null if there is none, or no limit.</summary>
    private FormulaText? Volume(string node, Field? field) => Value(node, field) is { } rate ? rate * steps.Days : null;

    private FormulaText? Value(string node, Field? field) =>
        field is null || field.Node is Scalar { IsNull: true } or Scalar { Text: "Infinity" or "inf" }
            ? null
            : Parameter(field, $"{node}_{field.Name}");

    /// <summary>A number, a parameter's name, or a parameter written in place.</summary>
    /// <param name="name">What to call it, if it needs a name and has none.</param>
    /// <param name="asIndex">A threshold has an index, 0 or 1, as well as a value.</param>
    private FormulaText Parameter(Field field, string name, bool asIndex = false)
    {
        if (field.Node is not Scalar { IsQuoted: true, Text: var reference })
            return Guarded(field, () =>
                field.Node is Mapping
                    ? Define(new PywrItem(field, $"The parameter for \"{name}\""), name, asIndex)
                    : PywrItem.NumberIn(field)
            );
        if (!document.Parameters.TryGetValue(reference, out var definition))
        {
            field.Error(
                $"There is no parameter \"{reference}\".",
                Spelling.Advise(reference, document.Parameters.Keys, "parameters")
            );
            return 0;
        }

        asIndex &= definition.Peek("type")?.Text()?.Contains("threshold", StringComparison.OrdinalIgnoreCase) == true;
        if (converted.TryGetValue((reference, asIndex), out var known))
            return known;
        return converted[(reference, asIndex)] = Guarded(definition, () =>
        {
            string own = asIndex ? $"{reference}_index" : reference;
            var formula = Define(new PywrItem(definition, $"Parameter \"{reference}\""), own, asIndex);
            if (formula.Number is not { } constant)
                return formula.Text.All(c => char.IsLetterOrDigit(c) || c == '_')
                    ? formula
                    : draft.AddRule(own, formula);
            steady.Add(formula = draft.AddParameter(own, constant));
            return formula;
        });
    }

    // A fault is reported and replaced by 0, so that the other parameters are still looked at.
    private FormulaText Guarded(Field field, Func<FormulaText> convert)
    {
        if (chain.Exists(link => ReferenceEquals(link.Node, field.Node)) || chain.Count >= DeepestChain)
        {
            field.Error(
                chain.Count < DeepestChain
                    ? $"\"{field.Name}\" depends on itself."
                    : $"\"{field.Name}\" ends a chain of more than the limit of {DeepestChain} parameters.",
                "Write one of them in terms of other things."
            );
            return 0;
        }

        chain.Add(field);
        var formula = diagnostics.Catch(convert);
        chain.RemoveAt(chain.Count - 1);
        return formula ?? 0;
    }

    private FormulaText Define(PywrItem item, string name, bool asIndex)
    {
        var formula = item["type"] is null
            ? Constant(item)
            : item.Type switch
            {
                "constant" => Constant(item),
                "constantscenario" or "constantscenarioindex" => ByScenario(item, values => values[0]),
                "monthlyprofile" or "weeklyprofile" or "dailyprofile" => Profile(item, name, item.Type, Values(item)),
                "scenariomonthlyprofile" or "scenarioweeklyprofile" or "scenariodailyprofile" => ByScenario(
                    item,
                    values => Profile(item, name, item.Type["scenario".Length..], values)
                ),
                "dataframe" => DataFrame(item, name),
                "arrayindexed" => ByStep(item),
                "uniformdrawdownprofile" => Drawdown(item),
                "aggregated" or "aggregatedindex" => Aggregate(
                    item,
                    Each(item.Need("parameters"), name, item.Type == "aggregatedindex")
                ),
                "indexedarray" => Pick(
                    Parameter(item.Need("index_parameter"), $"{name}_index", asIndex: true),
                    Each(item["params"] ?? item.Need("parameters"), name)
                ),
                "controlcurve"
                or "controlcurveindex"
                or "controlcurveinterpolated"
                or "controlcurvepiecewiseinterpolated" => ControlCurve(item, name),
                "interpolatedvolume" => Interpolate(
                    item,
                    name,
                    Contents(item.Need("node")).Volume,
                    "volumes",
                    "values"
                ),
                "interpolated" => Interpolate(item, name, Inner(), "x", "y"),
                "polynomial1d" => Polynomial(item, name),
                "storagethreshold" => Threshold(Contents(item.Need("storage_node")).Volume),
                "parameterthreshold" => Threshold(Inner()),
                "nodethreshold" => Threshold(LastFlow(item), applies: HasBegun()),
                "currentyearthreshold" => Threshold(series.Add(step => steps.DateOf(step).Year)),
                "currentordinaldaythreshold" => Threshold(series.Add(step => steps.Periods[step].First.DayNumber + 1)),
                "flow" => LastFlow(item)
                    + (item.Number("initial_value", 0) is not 0 and var initial ? initial * (1 - HasBegun()) : 0),
                "negative" => -Inner(),
                "max" or "min" => Call(item.Type, Inner(), item.Number("threshold", 0)),
                "negativemax" or "negativemin" => Call(
                    item.Type["negative".Length..],
                    -Inner(),
                    item.Number("threshold", 0)
                ),
                "offset" => Inner() + item.Number("offset", 0),
                "division" => Parameter(item.Need("numerator"), name) / Parameter(item.Need("denominator"), name),
                "hydropowertarget" => HydropowerTarget(item, name),
                "tablesarray" => throw item.Refusal(
                    "a TablesArray reads an HDF5 file",
                    "Save the data as CSV, and read it with a dataframe parameter."
                ),
                _ => throw item.Refusal(
                    $"its type, {item.Need("type").Text()}, has no equivalent",
                    "Replace it by the parameters that docs/pywr.md lists."
                ),
            };
        item.Skip("is_variable", "lower_bounds", "upper_bounds", "variable_indices");
        item.RefuseTheRest();
        return formula;

        FormulaText Inner() => Parameter(item.Need("parameter"), name);

        FormulaText Threshold(FormulaText watched, FormulaText? applies = null)
        {
            if (item.IsSet("ratchet"))
                throw item.Refusal(
                    "a \"ratchet\" remembers earlier steps",
                    "Remove it. A study's \"pump\" can switch on and stay on.",
                    "ratchet"
                );
            var predicate = item["predicate"];
            string written = predicate?.Text()?.ToUpperInvariant() ?? "LT",
                sign = Predicates.GetValueOrDefault(written, written);
            if (!Predicates.ContainsValue(sign))
                throw new InputException(
                    predicate!.Where,
                    $"\"{written}\" is not a predicate.",
                    "Use LT, GT, LE, GE or EQ."
                );
            var holds = Compare(watched, sign, Parameter(item.Need("threshold"), $"{name}_threshold")) * (applies ?? 1);
            item.Skip("values");
            if (asIndex)
                return holds;
            var values = Choices(item, name, 2);
            return If(holds, values[1], values[0]);
        }
    }

    private List<FormulaText> Each(Field list, string name, bool asIndex = false) =>
        list.List() is { Count: > 0 } items
            ? [.. items.Select((item, i) => Parameter(item, $"{name}_{i + 1}", asIndex))]
            : throw new InputException(list.Where, $"\"{list.Name}\" is empty.", "List at least one parameter.");

    private double[] Values(PywrItem item) =>
        (item["values"] ?? item["value"]) is { } written ? document.Numbers(written) : document.FrameOf(item).Values();

    /// <summary>An item's <c>parameters</c>, or else its <c>values</c>.</summary>
    private List<FormulaText> Choices(PywrItem item, string name, int count)
    {
        List<FormulaText> choices = item["parameters"] is { } parameters
            ? Each(parameters, name)
            : [.. Values(item).Select(value => (FormulaText)value)];
        return choices.Count == count ? choices : throw WrongCount(item, choices.Count, count);
    }

    private static InputException WrongCount(PywrItem item, int found, int needed) =>
        new(
            item.Field.Where,
            $"This parameter has {Figures.Count(found, "value")}, but needs {needed:N0}.",
            "Check that the model runs in Pywr."
        );

    private FormulaText Constant(PywrItem item) =>
        Values(item) is var values && values is [var value]
            ? item.Number("offset", 0) + (value * item.Number("scale", 1))
            : throw WrongCount(item, values.Length, 1);

    private static FormulaText Aggregate(PywrItem item, List<FormulaText> parts) =>
        item.Need("agg_func").Text()?.ToLowerInvariant() switch
        {
            "sum" => Sum(parts),
            "mean" => Sum(parts) / parts.Count,
            "product" => parts.Aggregate((product, part) => product * part),
            "min" => Call("min", parts),
            "max" => Call("max", parts),
            "any" => Compare(Call("max", parts), ">", 0),
            "all" => Compare(Call("min", parts), ">", 0),
            var other => throw item.Refusal(
                $"its \"agg_func\", {other}, has no equivalent",
                "Use sum, mean, product, min, max, any or all.",
                "agg_func"
            ),
        };

    /// <summary>A node's rate in the step before, which is 0 in the first.</summary>
    private FormulaText LastFlow(PywrItem item)
    {
        string node = document.NodeName(item.Need("node"));
        if (document.Nodes[node].Type is "losslink" or "delay")
            throw item.Refusal(
                "it follows a node where less leaves than enters",
                "Follow a link after that node.",
                "node"
            );
        var days = steps.Periods.All(period => period.Days == steps.Periods[0].Days)
            ? steps.Days
            : series.Add(step => steps.Periods[Math.Max(0, step - 1)].Days);
        return Sum(PassageOf(node).Ways.Select(way => Member(way.Name, "last_flow"))) / days;
    }

    private FormulaText HasBegun() => series.Add(step => step > 0 ? 1 : 0);

    private FormulaText HydropowerTarget(PywrItem item, string name)
    {
        const double Gravity = 9.81,
            LeastHead = 1e-30;
        double turbine = item.Number("turbine_elevation", 0),
            leastHead = item.Number("min_head", 0);
        double energyPerMetre =
            Gravity
            * item.Number("density", 1000)
            * item.Number("efficiency", 1)
            * item.Number("flow_unit_conversion", 1)
            * item.Number("energy_unit_conversion", 1e-6);
        var head = item["water_elevation_parameter"] is { } level
            ? Parameter(level, $"{name}_level") - turbine
            : turbine;

        // With no head Pywr asks for an endless flow.
        var flow = Parameter(item.Need("target"), $"{name}_target") / (energyPerMetre * Call("max", head, LeastHead));
        flow = item["max_flow"] is { } most ? Call("min", flow, Parameter(most, $"{name}_max_flow")) : flow;
        flow = item["min_flow"] is { } least ? Call("max", flow, Parameter(least, $"{name}_min_flow")) : flow;
        return leastHead > 0 ? If(Compare(head, "<", leastHead), 0, flow) : flow;
    }
}
