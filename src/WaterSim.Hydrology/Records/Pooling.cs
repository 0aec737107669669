namespace WaterSim.Hydrology.Records;

/// <summary>What a record that holds an ensemble's traces end to end was made from.</summary>
/// <param name="Steps">Those of the traces themselves, without the gaps that keep them apart.</param>
/// <param name="Period">Of the first trace.</param>
internal sealed record Pooling(int Traces, int Steps, string Period);
