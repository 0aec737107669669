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
    /// <param name="isStressed">From <see cref="ChangedColumns"/>.</param>
    public static FlowSource Apply(FlowSource source, bool[] isStressed, Section climate, ModelContext context)
    {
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

    /// <summary>Whether each column changes: those that are named, or else the rivers.</summary>
    /// <param name="hasOtherRivers">Whether the record has a river that the source leaves out.</param>
    public static bool[] ChangedColumns(FlowSource source, Section climate, bool hasOtherRivers = false)
    {
        if (climate["sites"] is { } field)
            return ReadSites(field, source.Sites);

        const string Fix = "Name the columns to change under the climate's \"sites\".";
        bool[] rivers = [.. source.Columns.Select(column => column.Quantity.FollowsClimate)];
        if (rivers.Contains(true))
            return rivers;
        if (hasOtherRivers)
        {
            climate.Field.Warning("The climate changes nothing, because the model uses no river's flow.", Fix);
            return rivers;
        }

        // With no river at all, the climate can only be meant for what there is.
        bool hasAmounts = source.Columns.Any(column => column.Quantity.IsAmount);
        bool[] changed = [.. source.Columns.Select(column => column.Quantity.IsAmount || !hasAmounts)];
        if (changed.Count(changes => changes) > 1)
        {
            string names = string.Join(", ", source.Sites.Where((_, site) => changed[site]));
            climate.Field.Warning($"No column is a river's flow, so the climate changes all of these: {names}.", Fix);
        }

        return changed;
    }

    private static bool[] ReadSites(Field field, IReadOnlyList<string> sites)
    {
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
