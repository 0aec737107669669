namespace WaterSim.Hydrology.Models;

/// <summary>Why a model cannot make the traces that were asked for, and what to do.</summary>
/// <param name="Reason">The end of a sentence, to follow a colon.</param>
internal sealed record TraceRefusal(string Reason, string Fix);
