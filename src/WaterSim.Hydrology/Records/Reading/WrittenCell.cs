using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>A cell's text and place, kept for a message.</summary>
internal sealed record WrittenCell(Location Where, string Text);
