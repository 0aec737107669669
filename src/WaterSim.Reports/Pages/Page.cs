namespace WaterSim.Reports.Pages;

// These are public only because Razor components are.

/// <summary>One self-contained page.</summary>
/// <param name="Lead">The answer, shown first and large.</param>
public sealed record Page(string Title, string Lead, IReadOnlyList<Block> Blocks);
