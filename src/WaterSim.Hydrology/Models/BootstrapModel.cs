using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Models;

/// <summary>Blocks of the record in a new order, all sites together and each in its own season.</summary>
/// <param name="Block">Steps in a block.</param>
/// <param name="Neighbours">
/// Null to draw blocks blindly. Otherwise a block is drawn among this many whose eves were most like the latest step:
/// Lall and Sharma, "A Nearest Neighbor Bootstrap for Resampling Hydrologic Time Series".
/// </param>
internal sealed record BootstrapModel(FlowRecord Record, int Block, int? Neighbours) : FlowModel
{
    public override string Title =>
        $"a {(Neighbours is null ? "block" : "nearest-neighbour")} bootstrap of {Block}-{Step.Name()} blocks";

    public override (string Message, string Fix)? Objection(TraceOptions options)
    {
        if (!new BootstrapPool(this).CoversTheYear)
            return (
                $"the record has too few complete blocks of {Figures.Count(Block, Step.Name())} to resample.",
                "Use a shorter \"block\", or \"fill\" the gaps."
            );
        return options.Initial == InitialFlows.Observed && Neighbours is null
            ? ("a block bootstrap takes no notice of the last observed flows.", "Choose the nearest-neighbour model.")
            : base.Objection(options);
    }

    public override Func<IFlowTrace> Prepare(StepCalendar calendar, TraceOptions options)
    {
        var pool = new BootstrapPool(this);
        double[]? eve = options.Initial == InitialFlows.Observed ? [.. Sites.Select(site => site.Last[^1])] : null;
        return () => new BootstrapTrace(pool, calendar, eve);
    }
}
