using WaterSim.Core.Input;
using WaterSim.Experiments.Games;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Findings;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

/// <summary>Puts finished games into words.</summary>
/// <param name="players">The followers, and then the leader if there is one.</param>
/// <param name="games">One for each alternative.</param>
internal sealed class EquilibriumFinding(
    Plan plan,
    NamedPlayer[] players,
    EquilibriumOptions options,
    EquilibriumResult[] games
)
{
    public Finding Write()
    {
        EquilibriumPoint[] ends = [.. plan.Alternatives.Zip(games, PointOf)];
        var regrets = ends[0].Players.ToDictionary(player => player.Key, player => player.Value.Regret.Mean);
        bool allConverged = ends.All(end => end.Converged);
        return new Finding
        {
            Summary = $"{WhereTheyEnded(ends)} {LargestRegret(ends)}",
            Alternatives = [.. plan.Alternatives.Zip(games, ResultOf)],
            Traces = [.. plan.Alternatives.Zip(games, TraceOf).Take(TracedReplication.MaxCount)],
            Answer = new EquilibriumAnswer(ends[0].Parameters, regrets, allConverged, options.Tolerance, ends),
            Guarantee = StateGuarantee(),
            Warnings = [.. ends.SelectMany((end, i) => Warnings(end, games[i].Attempt.Search))],
        };
    }

    private static TracedReplication TraceOf(Alternative alternative, EquilibriumResult game) =>
        new(alternative.Name, game.Attempt.CheckRequest().Replica(0));

    // The share is infinite where a player's value is zero.
    private static string ShareOfValue(PlayerOutcome player)
    {
        string share = double.IsFinite(player.RelativeRegret)
            ? Figures.Percent(player.RelativeRegret)
            : "more than all";
        return $"{share} of its value";
    }

    private static string WhereTheyEnded(EquilibriumPoint[] ends)
    {
        if (ends.Length > 1)
            return $"The players settle in {ends.Count(end => end.Converged)} of {ends.Length} alternatives.";

        string values = ParameterText.Describe(ends[0].Parameters);
        return ends[0].Converged
            ? $"The players settle at {values}."
            : $"The search did not converge to an equilibrium. It ended at {values}.";
    }

    private static string LargestRegret(EquilibriumPoint[] ends)
    {
        var (name, player) = ends.SelectMany(end => end.Players).MaxBy(entry => entry.Value.RelativeRegret);
        return player.RelativeRegret == 0
            ? "No player was found to gain by moving alone."
            : $"The largest regret is that of \"{name}\": {ShareOfValue(player)}.";
    }

    // Where a variable went in the followers' last search.
    private static IReadOnlyList<double> PathOf(DecisionVariable variable, SqgSearch search)
    {
        var parameters = search.State.Path.Select(averages => search.Settings.Region.Parameters(averages.Point));
        return [.. parameters.Select(values => ParameterText.OnPath(values[variable.Parameter]))];
    }

    // What some moves do to their player's objective, against one variable, with the end point among them.
    private static IReadOnlyList<PayoffChange> PayoffsAlong(
        DecisionVariable variable,
        IEnumerable<MeasuredDeviation> moves,
        double[] end
    )
    {
        var atEnd = new PayoffChange(end[variable.Parameter], Change: 0, HalfWidth: 0);
        return [.. moves.Select(PayoffOf).Append(atEnd).OrderBy(payoff => payoff.At)];

        PayoffChange PayoffOf(MeasuredDeviation deviation)
        {
            var change = Estimate.Of(deviation.Change);
            return new PayoffChange(deviation.Move.Parameters[variable.Parameter], change.Mean, change.HalfWidth ?? 0);
        }
    }

    private AlternativeResult ResultOf(Alternative alternative, EquilibriumResult game) =>
        plan.ResultOf(alternative with { Parameters = game.Attempt.End }, game.Outputs);

    private EquilibriumPoint PointOf(Alternative alternative, EquilibriumResult game)
    {
        var attempt = game.Attempt;
        var places = Enumerable.Range(0, players.Length);
        var outcomes = places.ToDictionary(place => players[place].Name, place => OutcomeOf(place, game));
        return new EquilibriumPoint(
            alternative.Name,
            Parameters: outcomes.Values.SelectMany(outcome => outcome.Parameters).ToDictionary(),
            Converged: places.All(game.IsContent),
            Searches: attempt.Number,
            Steps: [.. attempt.Search.State.Path.Select(averages => averages.Step)],
            Players: outcomes,
            Benchmarks: options.Benchmarks.ToDictionary(entry => entry.Key, entry => entry.Value.Evaluate(attempt.End))
        );
    }

    private PlayerOutcome OutcomeOf(int place, EquilibriumResult game)
    {
        var player = players[place];
        var region = game.Attempt.Game.Players[place].Region;
        double[] end = game.Attempt.End;

        var value = Estimate.Of(game.Outputs[player.Objective.Goal.Output]);
        var reply = game.BestReply(place);
        var regret = reply is null
            ? new Estimate(0, null)
            : new Estimate(reply.Gain, Estimate.Of(reply.Change).HalfWidth);
        double relativeRegret = regret.Mean == 0 ? 0 : regret.Mean / Math.Abs(value.Mean);

        var ownMoves = game.Grid.Where(deviation => deviation.Move.Player == place);
        Dictionary<string, IReadOnlyList<PayoffChange>> grid = [];
        Dictionary<string, IReadOnlyList<double>> path = [];
        foreach (var (k, variable) in region.Variables.Index())
        {
            // A leader's other policies may differ in any of its variables, so each shows them all.
            var moves = player.Leads ? ownMoves : ownMoves.Where(deviation => deviation.Move.Variable == k);
            grid[plan.NameOf(variable)] = PayoffsAlong(variable, moves, end);
            if (!player.Leads)
                path[plan.NameOf(variable)] = PathOf(variable, game.Attempt.Search);
        }

        var parameters = region.NamedValues(plan, end);
        return new PlayerOutcome(player.Objective.Name, player.Leads, parameters, value, regret, relativeRegret)
        {
            BestReply = reply is null ? null : region.NamedValues(plan, reply.Move.Parameters),
            Grid = grid,
            Path = path,
        };
    }

    private Guarantee StateGuarantee()
    {
        var validation = games[0].Attempt.Game.Validation;
        string measured = validation.IsRandom
            ? $", measured on {Figures.Count(validation.Replications, "fresh replication")}"
            : "";
        string statement =
            "A player's regret is what it gains by its best reply on a grid over each of its own parameters"
            + $"{measured}. A game may have other equilibria, or none.";
        const string GridIsEnough =
            "No player gains much more between the grid's points, or by changing several of its parameters at once.";
        return new Guarantee(GuaranteeKind.Heuristic, statement, [Guarantee.ModelIsRight, GridIsEnough]);
    }

    private IEnumerable<string> Warnings(EquilibriumPoint end, SqgSearch search)
    {
        string where = plan.Alternatives.Count > 1 ? $" in \"{end.Name}\"" : "";
        foreach (var (name, player) in end.Players)
        {
            if (player.BestReply is { } reply && player.RelativeRegret > options.Tolerance)
            {
                yield return $"No convergence{where}: "
                    + $"\"{name}\" could still gain {Figures.Number(player.Regret.Mean)}, "
                    + $"{ShareOfValue(player)}, with {ParameterText.Describe(reply)}. "
                    + "Raise \"steps\" and \"validation\". "
                    + "If that does not help, the game may have no equilibrium in fixed values.";
            }
        }

        var grids = end.Players.Values.SelectMany(player => player.Grid);
        var flatGrids = grids.Where(grid => grid.Value.All(payoff => payoff.Change == 0));
        string[] withoutEffect = [.. flatGrids.Select(grid => grid.Key)];
        if (withoutEffect.Length > 0 && plan.Alternatives.Count == 1)
        {
            yield return $"No value of {CommonSentences.Names(withoutEffect)} makes any difference to its player, "
                + "so the one reported is arbitrary.";
        }

        if (search.State.Fault is { } fault)
        {
            yield return $"The search stopped early{where}. "
                + $"{ParameterText.Describe(fault, plan, search.Settings.Region)} "
                + "Narrow the bounds in \"over\" to where the model is defined.";
        }
    }
}
