using WaterSim.Core.Random;

namespace WaterSim.Core.Models;

/// <summary>What makes one replication differ from another.</summary>
/// <param name="Parameters">Values in the order of the study's <c>parameters</c>. Never changed.</param>
/// <param name="Streams">Its random numbers.</param>
public readonly record struct Replica(double[] Parameters, RandomStreams Streams);
