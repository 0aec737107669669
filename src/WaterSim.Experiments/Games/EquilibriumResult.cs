using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>Where a game ended, and what each player could still gain there by moving alone.</summary>
/// <param name="Attempt">The last.</param>
/// <param name="Grid">Every move that was tried, on a small sample.</param>
/// <param name="Replies">Each player's most promising moves, measured afresh.</param>
/// <param name="Outputs">At the end point.</param>
[Stored("equilibrium-result")]
internal sealed record EquilibriumResult(
    EquilibriumAttempt Attempt,
    MeasuredDeviation[] Grid,
    MeasuredDeviation[] Replies,
    Moments[] Outputs
) : FinalStage
{
    /// <summary>A player's most gainful reply; null if none gains.</summary>
    public MeasuredDeviation? BestReply(int player) =>
        Replies.Where(reply => reply.Move.Player == player && reply.Gain > 0).MaxBy(reply => reply.Gain);

    /// <summary>Whether a player's regret, the gain of its best reply, is within the tolerance.</summary>
    public bool IsContent(int player)
    {
        double regret = BestReply(player)?.Gain ?? 0;
        double value = Outputs[Attempt.Game.Players[player].Goal.Output].Mean;
        return regret <= Attempt.Tolerance * Math.Abs(value);
    }
}
