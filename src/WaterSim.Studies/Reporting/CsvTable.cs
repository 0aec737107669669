namespace WaterSim.Studies.Reporting;

/// <summary>A table for the result folder.</summary>
/// <param name="Name">The file's name, without ".csv".</param>
/// <param name="Rows">Each cell a string, a number or null.</param>
internal sealed record CsvTable(string Name, IReadOnlyList<string> Columns, IEnumerable<IReadOnlyList<object?>> Rows);
