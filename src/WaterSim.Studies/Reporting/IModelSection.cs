using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>A model kind's part of the report, which follows the model's description.</summary>
internal interface IModelSection
{
    /// <param name="ranking">The alternatives from best to worst, as the question sees them.</param>
    IEnumerable<Block> Blocks(StudyResult result, IEnumerable<AlternativeResult> ranking);
}
