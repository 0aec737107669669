using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Models;

/// <summary>A place for which a model makes flows.</summary>
/// <param name="Unit">Null where nobody has said.</param>
internal sealed record FlowSite(string Name, FlowUnit? Unit = null)
{
    public ColumnQuantity Quantity { get; init; } = ColumnQuantity.RiverFlow;

    /// <summary>The latest observed flows, oldest first.</summary>
    public double[] LastFlows { get; init; } = [];
}
