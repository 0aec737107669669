namespace WaterSim.Hydrology.Adequacy;

/// <summary>One number that can be taken from a record or a trace.</summary>
/// <param name="Season">Null for a statistic of whole years, or of all steps.</param>
/// <param name="OtherSite">The second site of a cross-correlation.</param>
internal sealed record FlowStatistic(StatisticKind Kind, int Site, int? Season = null, int? OtherSite = null);
