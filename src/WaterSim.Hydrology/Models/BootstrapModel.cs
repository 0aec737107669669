using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Models;

/// <summary>Blocks of the record in a new order, all sites together and each in its own season.</summary>
/// <param name="Block">Steps in a block.</param>
/// <param name="Neighbours">
/// Null to draw any block. Otherwise a block is drawn among the so many that followed a step most like the latest:
/// Lall and Sharma, "A Nearest Neighbor Bootstrap for Resampling Hydrologic Time Series".
/// </param>
internal sealed record BootstrapModel(FlowRecord Record, int Block, int? Neighbours) : FlowModel
{
    public override string Title =>
        $"a {(Neighbours is null ? "block" : "nearest-neighbour")} bootstrap of {Block}-{Step.Name()} blocks";

    public override TraceRefusal? ReasonToRefuse(TraceOptions options)
    {
        if (!new BootstrapPool(this).CoversTheYear)
        {
            return new TraceRefusal(
                $"the record has too few complete blocks of {Figures.Count(Block, Step.Name())} to resample.",
                "Use a shorter \"block\", or \"fill\" the gaps."
            );
        }

        if (options.Initial == InitialFlows.Observed && Neighbours is null)
        {
            return new TraceRefusal(
                "a block bootstrap takes no notice of the last observed flows.",
                "Choose the nearest-neighbour model."
            );
        }

        return base.ReasonToRefuse(options);
    }

    public override Func<IFlowTrace> TraceFactory(StepCalendar calendar, TraceOptions options)
    {
        var pool = new BootstrapPool(this);
        bool continuesRecord = options.Initial == InitialFlows.Observed;
        double[]? lastObserved = continuesRecord ? [.. Sites.Select(site => site.LastFlows[^1])] : null;
        return () => new BootstrapTrace(pool, calendar, lastObserved);
    }
}
