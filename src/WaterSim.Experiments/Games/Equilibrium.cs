using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>
/// Seeks a point where no player gains by moving alone. The followers search at once, under the leader's best policy if
/// there is a leader. A grid then looks for each player's best reply, and fresh replications measure what that would
/// gain. A follower who would gain too much takes it, and all search again.
/// </summary>
[Stored("equilibrium")]
internal sealed class Equilibrium : StagedProcedure<EquilibriumResult>
{
    private const int MaxAttempts = 4;
    private const int RepliesCheckedEach = 2;

    /// <param name="tolerance">The regret that a player may be left with, as a share of its value.</param>
    public static Equilibrium Start(Game game, double tolerance)
    {
        var search = game.StartSearch(game.StartingParameters(), "search", 0);
        if (game.Leader is { } leader)
            return new Equilibrium { Stage = new SettlingUnderStartingPolicy(game, tolerance, leader, search) };

        var attempt = new EquilibriumAttempt(game, tolerance, search, Number: 1, OtherPolicies: []);
        return new Equilibrium { Stage = new FollowersSearching(attempt) };
    }

    // The end point and then each deviation, on the same random numbers. The model may be undefined at a deviation, but
    // a fault at the end point is the study's.
    private static Work[] MeasuringWork(Replications atEnd, IEnumerable<Deviation> deviations)
    {
        var requests = deviations.Select(deviation => atEnd with { Parameters = deviation.Parameters });
        return [atEnd, .. requests.Select(request => new FallibleReplications(request))];
    }

    // Takes the outcomes of that work, and leaves out the deviations at which the model is undefined.
    private static MeasuredDeviation[] Measured(
        Game game,
        IEnumerable<Deviation> deviations,
        IReadOnlyList<Outcome> outcomes
    )
    {
        var players = game.Players;
        var atEnd = (Sample)outcomes[0];
        List<MeasuredDeviation> measured = [];
        foreach (var (deviation, outcome) in deviations.Zip(outcomes.Skip(1)))
        {
            if (outcome is not Sample sample)
                continue;

            var change = PairedStatistics.Differences(sample.Kept[deviation.Player], atEnd.Kept[deviation.Player]);
            measured.Add(new MeasuredDeviation(deviation, change, players[deviation.Player].Goal.Sign * change.Mean));
        }

        return [.. measured];
    }

    /// <summary>The followers' first search, whose end is where the leader's search begins.</summary>
    [Stored("equilibrium-starting-policy")]
    private sealed record SettlingUnderStartingPolicy(Game Game, double Tolerance, Player Leader, SqgSearch Search)
        : Stage
    {
        public override Round Ask() => Search.Ask() with { Objective = null };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Search.Accept(outcomes, elapsed);
            if (!Search.IsFinished())
                return this;
            return new LeaderSearching(Game, Tolerance, StackelbergSearch.Start(Game, Leader, Search.EndParameters));
        }
    }

    /// <summary>The leader's search for its best policy.</summary>
    [Stored("equilibrium-leader")]
    private sealed record LeaderSearching(Game Game, double Tolerance, StackelbergSearch Search) : Stage
    {
        public override Round Ask() => Search.Ask();

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Search.Accept(outcomes, elapsed);
            if (!Search.IsFinished())
                return this;

            var policies = Search.Result;
            var response = Game.StartSearch(policies.Best, "search under the best policy", 0);
            var attempt = new EquilibriumAttempt(Game, Tolerance, response, Number: 1, policies.Others);
            return new FollowersSearching(attempt);
        }
    }

    /// <summary>The followers' search, with any leader's policy fixed.</summary>
    [Stored("equilibrium-followers")]
    private sealed record FollowersSearching(EquilibriumAttempt Attempt) : Stage
    {
        public override Round Ask() => Attempt.Search.Ask() with { Objective = null };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Attempt.Search.Accept(outcomes, elapsed);
            return Attempt.Search.IsFinished() ? new MeasuringGrid(Attempt) : this;
        }
    }

    /// <summary>Tries every move of the grid on a small sample.</summary>
    [Stored("equilibrium-grid")]
    private sealed record MeasuringGrid(EquilibriumAttempt Attempt) : Stage
    {
        public override Round Ask() => new("best replies", MeasuringWork(Attempt.GridRequest(), Attempt.Grid()));

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
            new CheckingReplies(Attempt, Measured(Attempt.Game, Attempt.Grid(), outcomes));
    }

    /// <summary>Measures the best moves of the grid afresh, since being chosen flatters them.</summary>
    [Stored("equilibrium-check")]
    private sealed record CheckingReplies(EquilibriumAttempt Attempt, MeasuredDeviation[] Grid) : Stage
    {
        public override Round Ask() => new("check", MeasuringWork(Attempt.CheckRequest(), MostPromising()));

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var replies = Measured(Attempt.Game, MostPromising(), outcomes);
            var result = new EquilibriumResult(Attempt, Grid, replies, ((Sample)outcomes[0]).Outputs);

            // Only one moves, because like players who all moved would stay alike, and their equilibrium may not be.
            var followers = Enumerable.Range(0, Attempt.Game.Followers.Length);
            var discontented = followers.Where(player => !result.IsContent(player));
            var bestReply = discontented.Select(result.BestReply).MaxBy(reply => reply?.Gain);
            if (bestReply is null || Attempt.Number == MaxAttempts)
                return result;
            return new FollowersSearching(Attempt.AgainFrom(bestReply.Move.Parameters));
        }

        private IEnumerable<Deviation> MostPromising()
        {
            foreach (var ofOnePlayer in Grid.GroupBy(deviation => deviation.Move.Player))
            {
                var bestFirst = ofOnePlayer.OrderByDescending(deviation => deviation.Gain);
                foreach (var deviation in bestFirst.Take(RepliesCheckedEach))
                    yield return deviation.Move;
            }
        }
    }
}
