using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Rinott, "On two-stage selection procedures and related probability-inequalities": plain means, for a slightly larger
/// h than Dudewicz and Dalal's. Points must be independent.
/// </summary>
[Stored("rinott")]
internal sealed class Rinott() : TwoStageRule(SelectionMethod.Rinott);
