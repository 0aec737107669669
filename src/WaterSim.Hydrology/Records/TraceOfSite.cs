namespace WaterSim.Hydrology.Records;

/// <summary>Says that a column is one trace of an ensemble.</summary>
/// <param name="Site">The name that all of the site's traces share.</param>
/// <param name="Label">The trace's own, such as "trace 3", which it has at every site.</param>
internal sealed record TraceOfSite(string Site, string Label);
