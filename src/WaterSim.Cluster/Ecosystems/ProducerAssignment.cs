namespace WaterSim.Cluster.Ecosystems;

/// <summary>Puts a grain to work as one of an economy's producers, on a block of paths.</summary>
/// <param name="Saved">Its state, if the block is under way.</param>
[Immutable]
internal sealed record ProducerAssignment(string Study, int Firm, int Paths, byte[]? Saved);
