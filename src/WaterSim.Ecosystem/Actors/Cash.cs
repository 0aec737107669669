namespace WaterSim.Ecosystem.Actors;

/// <summary>What a producer earned in a step on one path, and what it spent on expansion.</summary>
internal readonly record struct Cash(double Profit, double Investment);
