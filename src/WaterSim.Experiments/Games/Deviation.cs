using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Games;

/// <summary>One player's move away from where a search for an equilibrium ended.</summary>
/// <param name="Player">Among <see cref="Game.Players"/>.</param>
/// <param name="Variable">
/// Which of its own it changes; null for another policy of the leader's, with the followers' response.
/// </param>
/// <param name="Parameters">All the model's, after the move.</param>
internal sealed record Deviation(int Player, int? Variable, double[] Parameters);

/// <summary>A deviation, and what it does to its player's objective.</summary>
/// <param name="Change">The objective there less that at the end point, replication by replication.</param>
/// <param name="Gain">The mean of that, signed so that more is better.</param>
internal sealed record MeasuredDeviation(Deviation Move, Moments Change, double Gain);
