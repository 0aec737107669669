using WaterSim.Core.Input;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Nodes;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;
using static WaterSim.Pywr.Writing.FormulaText;

namespace WaterSim.Pywr.Parameters;

/// <summary>The formula for each type of Pywr parameter that has an exact one.</summary>
internal sealed class ParameterTypes(
    ConversionContext context,
    ParameterConverter parameters,
    Passages passages,
    Scenarios scenarios
)
{
    private static readonly Dictionary<string, string> Predicates = new()
    {
        ["LT"] = "<",
        ["GT"] = ">",
        ["LE"] = "<=",
        ["GE"] = ">=",
        ["EQ"] = "=",
    };

    private readonly DatedParameters dated = new(context, scenarios);
    private readonly ControlCurves controlCurves = new(parameters);
    private readonly Interpolations interpolations = new(context);

    private PywrSteps Steps => context.Steps;

    /// <param name="name">What to call any part that needs a name.</param>
    /// <param name="asIndex">Whether a threshold should give its index, and not its value.</param>
    public FormulaText Convert(PywrItem item, string name, bool asIndex)
    {
        var formula = item["type"] is null ? Constant(item) : ConvertByType(item, name, asIndex);
        item.Skip("is_variable", "lower_bounds", "upper_bounds", "variable_indices");
        item.RefuseUnreadKeys();
        return formula;
    }

    private static FormulaText Aggregate(PywrItem item, List<FormulaText> parts)
    {
        string? function = item.Need("agg_func").Text()?.ToLowerInvariant();
        return function switch
        {
            "sum" => Sum(parts),
            "mean" => Sum(parts) / parts.Count,
            "product" => parts.Aggregate((product, part) => product * part),
            "min" => Min(parts),
            "max" => Max(parts),
            "any" => Compare(Max(parts), ">", 0),
            "all" => Compare(Min(parts), ">", 0),
            _ => throw item.Refusal(
                $"its \"agg_func\", {function}, has no equivalent",
                "Use sum, mean, product, min, max, any or all.",
                "agg_func"
            ),
        };
    }

    private static string ComparisonOf(PywrItem threshold)
    {
        var predicate = threshold["predicate"];
        string written = predicate?.Text()?.ToUpperInvariant() ?? "LT";
        string sign = Predicates.GetValueOrDefault(written, written);
        if (!Predicates.ContainsValue(sign))
            throw new InputException(
                predicate?.Where,
                $"\"{written}\" is not a predicate.",
                "Use LT, GT, LE, GE or EQ."
            );
        return sign;
    }

    private FormulaText ConvertByType(PywrItem item, string name, bool asIndex)
    {
        return item.Type switch
        {
            "constant" => Constant(item),
            "constantscenario" or "constantscenarioindex" => dated.ConstantByScenario(item),
            "monthlyprofile" or "weeklyprofile" or "dailyprofile" => dated.Profile(item, name),
            "scenariomonthlyprofile" or "scenarioweeklyprofile" or "scenariodailyprofile" => dated.ProfileByScenario(
                item,
                name
            ),
            "dataframe" => dated.DataFrame(item, name),
            "arrayindexed" => dated.ArrayByStep(item),
            "uniformdrawdownprofile" => dated.UniformDrawdown(item),

            "controlcurve" => controlCurves.Stepped(item, name),
            "controlcurveindex" => controlCurves.Index(item, name),
            "controlcurveinterpolated" => controlCurves.Interpolated(item, name),
            "controlcurvepiecewiseinterpolated" => controlCurves.PiecewiseInterpolated(item, name),
            "interpolatedvolume" => interpolations.Convert(item, name, VolumeIn("node"), "volumes", "values"),
            "interpolated" => interpolations.Convert(item, name, Part("parameter"), "x", "y"),
            "polynomial1d" => Polynomial(item, name),

            "storagethreshold" => ThresholdOn(VolumeIn("storage_node")),
            "parameterthreshold" => ThresholdOn(Part("parameter")),
            "nodethreshold" => Threshold(item, name, asIndex, LastFlow(item), applies: IsAfterFirstStep()),
            "currentyearthreshold" => ThresholdOn(dated.Year()),
            "currentordinaldaythreshold" => ThresholdOn(dated.OrdinalDay()),

            "aggregated" => Aggregate(item, parameters.ConvertEach(item.Need("parameters"), name)),
            "aggregatedindex" => Aggregate(item, parameters.ConvertEach(item.Need("parameters"), name, asIndex: true)),
            "indexedarray" => IndexedArray(item, name),
            "negative" => -Part("parameter"),
            "max" => Max(Part("parameter"), item.Number("threshold", 0)),
            "min" => Min(Part("parameter"), item.Number("threshold", 0)),
            "negativemax" => Max(-Part("parameter"), item.Number("threshold", 0)),
            "negativemin" => Min(-Part("parameter"), item.Number("threshold", 0)),
            "offset" => Part("parameter") + item.Number("offset", 0),
            "division" => Part("numerator") / Part("denominator"),

            "flow" => Flow(item),
            "hydropowertarget" => HydropowerTarget(item, name),
            "tablesarray" => throw item.Refusal(
                "a TablesArray reads an HDF5 file",
                "Save the data as CSV, and read it with a dataframe parameter."
            ),
            _ => throw item.Refusal(
                $"its type, {item.WrittenType}, has no equivalent",
                "Replace it by the parameters that docs/pywr.md lists."
            ),
        };

        FormulaText Part(string key) => parameters.Convert(item.Need(key), name);

        FormulaText VolumeIn(string key) => parameters.Storages.VolumeOf(item.Need(key));

        FormulaText ThresholdOn(FormulaText watched) => Threshold(item, name, asIndex, watched, applies: 1);
    }

    private FormulaText Constant(PywrItem item)
    {
        double[] values = context.Document.ValuesOf(item);
        if (values.Length != 1)
            throw item.WrongCount(values.Length, needed: 1);
        return item.Number("offset", 0) + (values[0] * item.Number("scale", 1));
    }

    private FormulaText IndexedArray(PywrItem item, string name)
    {
        var index = parameters.Convert(item.Need("index_parameter"), $"{name}_index", asIndex: true);
        return Pick(index, parameters.ConvertEach(item["params"] ?? item.Need("parameters"), name));
    }

    /// <param name="applies">0 in a step where the index is 0 whatever is watched, and 1 in any other.</param>
    private FormulaText Threshold(PywrItem item, string name, bool asIndex, FormulaText watched, FormulaText applies)
    {
        if (item.IsSet("ratchet"))
        {
            throw item.Refusal(
                "a \"ratchet\" remembers earlier steps",
                "Remove it. A study's \"pump\" can switch on and stay on.",
                "ratchet"
            );
        }

        string comparison = ComparisonOf(item);
        var threshold = parameters.Convert(item.Need("threshold"), $"{name}_threshold");
        var index = Compare(watched, comparison, threshold) * applies;
        item.Skip("values");
        if (asIndex)
            return index;

        var values = parameters.ChoicesOf(item, name, count: 2);
        return If(index, then: values[1], otherwise: values[0]);
    }

    private FormulaText Polynomial(PywrItem item, string name)
    {
        var x = (PolynomialVariable(item, name) * item.Number("scale", 1)) + item.Number("offset", 0);
        double[] coefficients = context.Document.Numbers(item.Need("coefficients"));
        return Sum(coefficients.Select((coefficient, power) => coefficient * x.Power(power)));
    }

    private FormulaText PolynomialVariable(PywrItem item, string name)
    {
        bool isProportional = item.IsSet("use_proportional_volume");
        if (item["storage_node"] is { } storage)
            return isProportional ? parameters.Storages.FillWatchedBy(item) : parameters.Storages.VolumeOf(storage);
        if (item["node"] is not null)
            return LastFlow(item);
        return parameters.Convert(item.Need("parameter"), name);
    }

    private FormulaText Flow(PywrItem item)
    {
        var lastFlow = LastFlow(item);
        double initial = item.Number("initial_value", 0);
        return initial == 0 ? lastFlow : lastFlow + (initial * (1 - IsAfterFirstStep()));
    }

    /// <summary>A node's rate in the step before, which is 0 in the first.</summary>
    private FormulaText LastFlow(PywrItem item)
    {
        string node = context.Document.NodeName(item.Need("node"));
        if (context.Document.Nodes[node].Type is "losslink" or "delay")
            throw item.Refusal(
                "it follows a node where less leaves than enters",
                "Follow a link after that node.",
                "node"
            );

        var days = DaysOfLastStep();
        var volume = Sum(passages.Of(node).Links.Select(link => Member(link.Name, "last_flow")));
        return volume / days;
    }

    private FormulaText DaysOfLastStep()
    {
        if (Steps.Periods.All(period => period.Days == Steps.Periods[0].Days))
            return Steps.Days;
        return context.Series.Add(step => Steps.Periods[Math.Max(0, step - 1)].Days);
    }

    private FormulaText IsAfterFirstStep() => context.Series.Add(step => step > 0 ? 1 : 0);

    /// <summary>The flow that makes a target of energy.</summary>
    private FormulaText HydropowerTarget(PywrItem item, string name)
    {
        const double Gravity = 9.81;

        // With no head Pywr asks for an endless flow.
        const double TinyHead = 1e-30;

        double turbineElevation = item.Number("turbine_elevation", 0);
        double minHead = item.Number("min_head", 0);
        double energyPerMetre =
            Gravity
            * item.Number("density", 1000)
            * item.Number("efficiency", 1)
            * item.Number("flow_unit_conversion", 1)
            * item.Number("energy_unit_conversion", 1e-6);

        FormulaText head = turbineElevation;
        if (item["water_elevation_parameter"] is { } level)
            head = parameters.Convert(level, $"{name}_level") - turbineElevation;

        var target = parameters.Convert(item.Need("target"), $"{name}_target");
        var flow = target / (energyPerMetre * Max(head, TinyHead));
        if (item["max_flow"] is { } maxFlow)
            flow = Min(flow, parameters.Convert(maxFlow, $"{name}_max_flow"));
        if (item["min_flow"] is { } minFlow)
            flow = Max(flow, parameters.Convert(minFlow, $"{name}_min_flow"));
        return minHead > 0 ? If(Compare(head, "<", minHead), 0, flow) : flow;
    }
}
