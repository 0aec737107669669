using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>One player's move away from the end point.</summary>
/// <param name="Player">Among <see cref="Game.Players"/>.</param>
/// <param name="Variable">
/// Which of its own it changes; -1 for a leader's other policy, with the followers' response.
/// </param>
/// <param name="Change">Its objective there less that at the end point, replication by replication.</param>
internal sealed record Deviation(int Player, int Variable, double[] Parameters, Moments Change = default);

/// <summary>
/// Seeks a point where no player gains by moving alone. The followers search at once, each up its own slope. A grid
/// then looks for each player's best reply, and fresh replications measure what that would gain. A player who would
/// gain too much takes it, and all search again.
/// </summary>
[Stored("equilibrium")]
internal sealed class Equilibrium : Procedure
{
    public const int MaxSearches = 4;

    private const int Intervals = 16,
        RepliesChecked = 2;
    private const double GridShare = 0.125;

    private static readonly double[] Near = [-0.04, -0.015, 0.015, 0.04];

    public required Game Game { get; init; }

    /// <summary>The regret that a player may be left with, as a share of its value.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The followers' latest.</summary>
    public required SqgSearch Search { get; set; }

    public int Searches { get; set; } = 1;

    public StackelbergSearch? Lead { get; set; }

    /// <summary>Null until the search has ended and the grid is in.</summary>
    public Deviation[]? Grid { get; set; }

    /// <summary>The likeliest of those, measured afresh.</summary>
    public Deviation[] Replies { get; set; } = [];

    /// <summary>At the end point; null until the end.</summary>
    public Moments[]? Outputs { get; set; }

    [JsonIgnore]
    public double[] End => Search.EndParameters;

    [JsonIgnore]
    public Replications Check => Game.Request(End, "check", Searches);

    public static Equilibrium Of(Game game, double tolerance)
    {
        double[] start = game.Players.Aggregate(game.BatchSizer.Region.Fixed, (parameters, player) =>
            player.Moved(parameters, player.Region.Start)
        );
        return new Equilibrium
        {
            Game = game,
            Tolerance = tolerance,
            Search = game.Play(start, "search", 0),
        };
    }

    /// <summary>A player's most gainful reply; null if none gains.</summary>
    public Deviation? BestReply(int player) =>
        Replies.Where(reply => reply.Player == player && Gain(reply) > 0).MaxBy(Gain);

    public double Regret(int player) => BestReply(player) is { } reply ? Gain(reply) : 0;

    public bool IsContent(int player) =>
        Regret(player) <= Tolerance * Math.Abs(Outputs![Game.Players[player].Goal.Output].Mean);

    public override Round? Next()
    {
        if (Lead?.Next() is { } leading)
            return leading;
        if (Search.Next() is { } search)
            return search with { Objective = null };
        if (Grid is null)
            return Measuring("best replies", Game.Request(End, "grid", Searches, GridShare), Deviations());
        return Outputs is null ? Measuring("check", Check, Likeliest()) : null;
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (Lead?.Next() is not null)
        {
            Lead.Accept(outcomes, elapsed);
            if (Lead.Next() is null)
                Search = Game.Play(Lead.Best(), "search under the best policy", 0);
        }
        else if (Search.Next() is not null)
        {
            Search.Accept(outcomes, elapsed);
            if (Search.Next() is null && Game.Leader is not null)
                Lead ??= new StackelbergSearch { Game = Game, Origin = End }.Begin();
        }
        else if (Grid is null)
        {
            Grid = Measured(Deviations(), outcomes);
        }
        else
        {
            (Replies, Outputs) = (Measured(Likeliest(), outcomes), ((Sample)outcomes[0]).Outputs);
            SearchAgainIfNeeded();
        }
    }

    // The model may be undefined at a deviation, but a fault at the end point is the study's.
    private static Round Measuring(string stage, Replications end, IEnumerable<Deviation> deviations) =>
        new(
            stage,
            [
                end,
                .. deviations.Select(deviation => new FallibleReplications(
                    end with
                    {
                        Parameters = deviation.Parameters,
                    }
                )),
            ]
        );

    private static Deviation[] Measured(IEnumerable<Deviation> deviations, IReadOnlyList<Outcome> outcomes) =>
        [
            .. deviations
                .Zip(outcomes.Skip(1), (deviation, outcome) =>
                    outcome is Sample sample
                        ? deviation with
                        {
                            Change = PairedStatistics.Differences(
                                sample.Kept[deviation.Player],
                                ((Sample)outcomes[0]).Kept[deviation.Player]
                            ),
                        }
                        : null
                )
                .OfType<Deviation>(),
        ];

    private double Gain(Deviation deviation) => Game.Players[deviation.Player].Goal.Sign * deviation.Change.Mean;

    private IEnumerable<Deviation> Deviations()
    {
        double[] end = End;
        foreach (var (i, player) in Game.Followers.Index())
        {
            for (int k = 0; k < player.Region.Size; k++)
            {
                foreach (double[] parameters in player.Along(end, k, Intervals, Near))
                    yield return new Deviation(i, k, parameters);
            }
        }

        foreach (var policy in Lead?.Tried.Where(policy => !policy.Parameters.SequenceEqual(Lead.Best())) ?? [])
            yield return new Deviation(Game.Followers.Length, -1, policy.Parameters);
    }

    private IEnumerable<Deviation> Likeliest() =>
        Grid!
            .GroupBy(deviation => deviation.Player)
            .SelectMany(own => own.OrderByDescending(Gain).Take(RepliesChecked));

    private void SearchAgainIfNeeded()
    {
        int[] restless = [.. Enumerable.Range(0, Game.Followers.Length).Where(player => !IsContent(player))];
        if (restless.Length == 0 || Searches == MaxSearches)
            return;

        // Only one moves, because like players who all moved would stay alike, and their equilibrium may not be.
        double[] start = BestReply(restless.MaxBy(Regret))!.Parameters;
        (Search, Grid, Replies, Outputs) = (Game.Play(start, "search", Searches++), null, [], null);
    }
}

/// <summary>The same game in each of a study's alternatives.</summary>
[Stored("tournament")]
internal sealed class EquilibriumSweep : Procedure
{
    public required Equilibrium[] Games { get; init; }

    public override Round? Next() => ProcedureGroup.Next(Games);

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        ProcedureGroup.Accept(Games, outcomes, elapsed);
}
