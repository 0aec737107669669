namespace WaterSim.Studies.Models;

/// <summary>A program or plugin that a silo's operator allows studies to run, under a name.</summary>
/// <param name="Command">The program and its arguments, for <c>kind: command</c>.</param>
/// <param name="Assembly">The assembly's path, for <c>kind: plugin</c>.</param>
/// <param name="Folder">Where it runs, and what its paths are relative to.</param>
internal sealed record RegisteredModel(IReadOnlyList<string>? Command, string? Assembly, string? Class, string Folder);
