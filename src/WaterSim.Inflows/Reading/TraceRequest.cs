using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Inflows.Reading;

/// <summary>Reads how traces begin: the keys of <see cref="InflowsSchemas.TraceStart"/>.</summary>
internal static class TraceRequest
{
    /// <exception cref="InputException">The model cannot make such traces.</exception>
    public static TraceOptions Read(Section keys, FlowModel model)
    {
        var options = new TraceOptions
        {
            Initial = keys["initial"]?.Choice<InitialFlows>(InflowsSchemas.InitialNames) ?? InitialFlows.Stationary,
            ParameterUncertainty = keys["parameter_uncertainty"]?.Flag() ?? false,
            Start = keys["start"]?.Days()?.First,
        };
        if (model.ReasonToRefuse(options) is { } refusal)
        {
            var culprit = keys["parameter_uncertainty"] ?? keys["initial"] ?? keys.Field;
            throw new InputException(culprit.Where, $"These flows cannot be generated: {refusal.Reason}", refusal.Fix);
        }

        if (model.ContinuesRecord(options) && options.Start is { } start)
            CheckSeasonOfStart(start, model, keys["start"]?.Where);
        return options;
    }

    private static void CheckSeasonOfStart(DateOnly start, FlowModel model, Location? where)
    {
        int SeasonOf(DateOnly day) => new StepCalendar(model.Step, day)[0].Season;

        if (model.ContinuesFrom is not { } next || SeasonOf(start) == SeasonOf(next))
            return;
        throw new InputException(
            where,
            $"The traces continue the record, so they start at the time of year at which it ends, {next:O}.",
            "Remove \"start\"."
        );
    }
}
