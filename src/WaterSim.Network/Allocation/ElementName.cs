using WaterSim.Core.Input;

namespace WaterSim.Network.Allocation;

/// <summary>A node or link as the study names it.</summary>
internal sealed record ElementName(string Name, Location? Where);
