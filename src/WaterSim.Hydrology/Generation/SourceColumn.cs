using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Generation;

/// <summary>What one of a source's series holds.</summary>
/// <param name="Unit">The unit of flow that its record or model is in; null where nobody has said.</param>
internal sealed record SourceColumn(string Name, ColumnQuantity Quantity, FlowUnit? Unit)
{
    /// <summary>
    /// Whether <see cref="Unit"/>, or a depth's period, has been applied: the source gives this flow in the model's
    /// unit a step, or this depth as that of a step.
    /// </summary>
    public bool IsConverted { get; init; }
}
