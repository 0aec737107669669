using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Rinott's procedure: plain means, for a slightly larger h than Dudewicz and Dalal's. Alternatives must be
/// independent.
/// </summary>
[Stored("rinott")]
internal sealed class Rinott : TwoStageSelector
{
    protected override SelectionMethod Method => SelectionMethod.Rinott;
}
