using WaterSim.Hydrology.Generation;

namespace WaterSim.Inflows.Reading;

/// <summary>A model's flows, as volumes per step in its unit.</summary>
/// <param name="Columns">Every name that a formula could have used.</param>
/// <param name="Description">Where the flows come from, in sentences.</param>
internal sealed record ModelInflows(IFlowSource Source, IReadOnlyList<string> Columns, string Description);
