namespace WaterSim.Hydrology.Records;

/// <summary>The summary of a column by the dates of its file, where those are a climate model's.</summary>
/// <param name="Values">What the column was read into. Once it has any other, the summary is not its own.</param>
internal sealed record WrittenSummary(SiteSummary Summary, double[] Values);
