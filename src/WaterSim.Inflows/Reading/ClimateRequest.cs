using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Generation;
using WaterSim.Studies.Models;

namespace WaterSim.Inflows.Reading;

/// <summary>Reads how the climate changes the flows: the keys of <see cref="InflowsSchemas.Climate"/>.</summary>
internal static class ClimateRequest
{
    /// <summary>The flows in that climate. They are not to be used if an error has been reported.</summary>
    public static FlowSource Apply(FlowSource source, Section climate, ModelContext context)
    {
        bool[] isStressed = ReadSites(climate["sites"], source.Sites);
        CheckMeansAreFixed(source, climate);

        List<int> parametersUsed = [];
        Formula? ReadFormula(string key, Func<double, bool>? isValid = null)
        {
            if (climate[key] is not { } field || context.Formula(field, isValid, "0 or more") is not { } formula)
                return null;

            var names = context.Expression(field)?.Names() ?? [];
            parametersUsed.AddRange(names.Select(context.Parameters.IndexOf));
            return formula;
        }

        var stress = new ClimateStress(
            ReadFormula("mean", factor => factor >= 0),
            ReadFormula("variability", factor => factor >= 0),
            ReadFormula("mean_trend"),
            ReadFormula("variability_trend")
        );
        return stress.Apply(source, parametersUsed, context.Alternatives[0].Parameters, isStressed);
    }

    // Whether each site changes. All do unless some are named.
    private static bool[] ReadSites(Field? field, IReadOnlyList<string> sites)
    {
        if (field is null)
            return [.. sites.Select(_ => true)];

        HashSet<string> named = [];
        foreach (var item in field.OneOrMore())
        {
            if (item.Text() is not { } name)
                continue;

            named.Add(name);
            if (!sites.Contains(name))
                item.Error($"The flows have no site \"{name}\".", Spelling.Advise(name, sites, "sites"));
        }

        return [.. sites.Select(named.Contains)];
    }

    // Departures are measured from one set of seasonal means, which would be wrong for all alternatives but one.
    private static void CheckMeansAreFixed(FlowSource source, Section climate)
    {
        var variability = climate["variability"] ?? climate["variability_trend"];
        if (variability is null || source.ParametersUsed.Count == 0)
            return;
        variability.Error(
            $"\"{variability.Name}\" needs fixed seasonal means, but the flow model follows the parameters.",
            "Vary the model's own \"noise_sd\", or move its parameters to \"climate\"."
        );
    }
}
