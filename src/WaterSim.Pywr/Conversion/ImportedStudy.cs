using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Conversion;

/// <summary>A Pywr model as a study, not yet written to disk.</summary>
/// <param name="Files">The text of the study, and of its record if it needs one, by file name.</param>
/// <param name="Notes">What was left out because it does not change the flows.</param>
internal sealed record ImportedStudy(IReadOnlyDictionary<string, string> Files, IReadOnlyList<string> Notes, Plan Plan);
