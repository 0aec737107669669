using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Studies.Models;

namespace WaterSim.Inflows.Reading;

/// <summary>Reads how traces begin, and how the climate changes them.</summary>
internal static class TraceRequest
{
    /// <summary>Reads the keys of <see cref="InflowsSchemas.Tracing"/>.</summary>
    /// <exception cref="InputException">The model cannot make such traces.</exception>
    public static TraceOptions Read(Section keys, FlowModel model)
    {
        var options = new TraceOptions
        {
            Initial = keys["initial"]?.Choice<InitialFlows>(InflowsSchemas.Initials) ?? InitialFlows.Stationary,
            ParameterUncertainty = keys["parameter_uncertainty"]?.Flag() ?? false,
            Start = keys["start"]?.Days()?.First,
        };
        if (model.Objection(options) is var (message, fix))
            throw new InputException(
                (keys["parameter_uncertainty"] ?? keys["initial"] ?? keys.Field).Where,
                $"These flows cannot be generated: {message}",
                fix
            );

        int SeasonOf(DateOnly day) => new StepCalendar(model.Step, day)[0].Season;
        bool continues = options.Initial == InitialFlows.Observed || !model.IsStationary;
        if (
            continues
            && options.Start is { } start
            && model.RecordUntil is { } next
            && SeasonOf(start) != SeasonOf(next)
        )
            throw new InputException(
                keys["start"]!.Where,
                $"The traces continue the record, so they start at the time of year at which it ends, {next:O}.",
                "Remove \"start\"."
            );
        return options;
    }

    public static FlowSource Stressed(FlowSource source, Section climate, ModelContext context)
    {
        List<int> used = [];
        Formula? Read(string key, bool isFactor)
        {
            var formula = context.Formula(climate[key], value => !isFactor || value >= 0, "0 or more");
            if (formula is not null)
                used.AddRange(context.Expression(climate[key]!)!.Names().Select(context.Parameters.IndexOf));
            return formula;
        }

        var named = climate["sites"]?.OneOrMore();
        foreach (var site in named?.Where(site => site.Text() is { } name && !source.Sites.Contains(name)) ?? [])
            site.Error(
                $"The flows have no site \"{site.Text()}\".",
                Spelling.Advise(site.Text()!, source.Sites, "sites")
            );
        // Departures are measured from one set of seasonal means, which would be wrong for all alternatives but one.
        if (source.ParametersUsed.Count > 0 && (climate["variability"] ?? climate["variability_trend"]) is { } spread)
            spread.Error(
                $"\"{spread.Name}\" needs fixed seasonal means, but the flow model follows the parameters.",
                "Vary the model's own \"noise_sd\", or move its parameters to \"climate\"."
            );

        var stress = new ClimateStress(
            Read("mean", true),
            Read("variability", true),
            Read("mean_trend", false),
            Read("variability_trend", false)
        );
        return stress.Apply(
            source,
            used,
            context.Alternatives[0].Parameters,
            [.. source.Sites.Select(name => named?.Any(site => site.Text() == name) ?? true)]
        );
    }
}
