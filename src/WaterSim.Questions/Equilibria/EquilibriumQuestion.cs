using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Games;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

internal sealed record EquilibriumOptions(SqgOptions Options, double Tolerance, long? Validation);

/// <param name="players">The followers, and then the leader if there is one.</param>
internal sealed class EquilibriumQuestion(
    NamedPlayer[] players,
    EquilibriumOptions terms,
    Dictionary<string, Formula> benchmarks
) : Question
{
    private const long DefaultValidation = 4000;

    public override Procedure Start(Plan plan, ulong seed)
    {
        var info = plan.Model.Info;
        var validation = ValidationSample.For(info, terms.Validation, steps: 2.5e6, most: DefaultValidation);
        Game In(int alternative) =>
            Game.Of(
                [.. players.Where(player => !player.Leads).Select(player => player.ByAlternative[alternative])],
                Array.Find(players, player => player.Leads)?.ByAlternative[alternative],
                info,
                terms.Options,
                validation,
                Seeds.Derive(seed, "equilibrium")
            );
        return new EquilibriumSweep
        {
            Games = [.. plan.Alternatives.Select((_, i) => Equilibrium.Of(In(i), terms.Tolerance))],
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var games = ((EquilibriumSweep)finished).Games;
        EquilibriumPoint[] ends = [.. games.Select((game, i) => Settle(plan, plan.Alternatives[i].Name, game))];
        var regrets = ends[0].Players.ToDictionary(player => player.Key, player => player.Value.Regret.Mean);
        var validation = games[0].Game.Validation;
        return new Finding
        {
            Summary = Summary(ends),
            Alternatives =
            [
                .. games.Select(
                    (game, i) =>
                        AlternativeResult.Of(plan, plan.Alternatives[i] with { Parameters = game.End }, game.Outputs!)
                ),
            ],
            Traces =
            [
                .. games
                    .Take(TracedReplication.Most)
                    .Select((game, i) => new TracedReplication(ends[i].Name, game.Check.Replica(0))),
            ],
            Answer = new EquilibriumAnswer(
                ends[0].Parameters,
                regrets,
                ends.All(end => end.Converged),
                terms.Tolerance,
                ends
            ),
            Warnings = [.. games.Zip(ends).SelectMany(pair => Warnings(plan, pair.First, pair.Second))],
            Guarantee = new Guarantee(
                GuaranteeKind.Heuristic,
                "A player's regret is what it gains by its best reply on a grid over each of its own parameters"
                    + (
                        validation.IsRandom
                            ? $", measured on {Figures.Count(validation.Replications, "fresh replication")}."
                            : "."
                    )
                    + " A game may have other equilibria, or none.",
                [
                    Guarantee.ModelIsRight,
                    "No player gains much more between the grid's points, or by changing several of its parameters at once.",
                ]
            ),
        };
    }

    private static string Share(double share) => double.IsFinite(share) ? Figures.Percent(share) : "more than all";

    private static PlayerOutcome Stand(Plan plan, Equilibrium game, int index, NamedPlayer named)
    {
        var region = game.Game.Players[index].Region;
        var value = Estimate.Of(game.Outputs![named.Objective.Goal.Output]);
        var reply = game.BestReply(index);
        var regret = reply is null
            ? new Estimate(0, null)
            : Estimate.Of(reply.Change) with
            {
                Mean = game.Regret(index),
            };
        var variables = region
            .Variables.Select(
                (variable, k) => (Name: plan.Parameters.Names[variable.Parameter], variable.Parameter, Place: k)
            )
            .ToList();
        return new PlayerOutcome(
            named.Objective.Name,
            named.Leads,
            region.Named(plan, game.End),
            value,
            regret,
            regret.Mean == 0 ? 0 : regret.Mean / Math.Abs(value.Mean)
        )
        {
            BestReply = reply is null ? null : region.Named(plan, reply.Parameters),
            Grid = variables.ToDictionary(
                variable => variable.Name,
                IReadOnlyList<PayoffChange> (variable) =>
                    [
                        .. game.Grid!.Where(deviation =>
                                deviation.Player == index && (named.Leads || deviation.Variable == variable.Place)
                            )
                            .Select(deviation => new PayoffChange(
                                deviation.Parameters[variable.Parameter],
                                deviation.Change.Mean,
                                Estimate.Of(deviation.Change).HalfWidth ?? 0
                            ))
                            .Append(new PayoffChange(game.End[variable.Parameter], 0, 0))
                            .OrderBy(point => point.At),
                    ]
            ),
            Path = variables
                .Where(_ => !named.Leads)
                .ToDictionary(
                    variable => variable.Name,
                    IReadOnlyList<double> (variable) =>
                        [
                            .. game.Search.State.History.Select(waypoint =>
                                double.Parse(
                                    $"{game.Search.Settings.Region.Parameters(waypoint.Point)[variable.Parameter]:G6}"
                                )
                            ),
                        ]
                ),
        };
    }

    private EquilibriumPoint Settle(Plan plan, string name, Equilibrium game)
    {
        var standings = players
            .Index()
            .ToDictionary(player => player.Item.Name, player => Stand(plan, game, player.Index, player.Item));
        return new EquilibriumPoint(
            name,
            standings.Values.SelectMany(standing => standing.Parameters).ToDictionary(),
            Enumerable.Range(0, players.Length).All(game.IsContent),
            game.Searches,
            [.. game.Search.State.History.Select(waypoint => waypoint.Step)],
            standings,
            benchmarks.ToDictionary(benchmark => benchmark.Key, benchmark => benchmark.Value.Evaluate(game.End))
        );
    }

    private static string Summary(EquilibriumPoint[] ends)
    {
        var (name, worst) = ends.SelectMany(end => end.Players).MaxBy(player => player.Value.RelativeRegret);
        string regret =
            worst.RelativeRegret == 0
                ? "No player was found to gain by moving alone."
                : $"The largest regret is that of \"{name}\": {Share(worst.RelativeRegret)} of its value.";
        return ends switch
        {
            [{ Converged: true } only] => $"The players settle at {RegionReader.Words(only.Parameters)}. {regret}",
            [var only] =>
                $"The search did not converge to an equilibrium. It ended at {RegionReader.Words(only.Parameters)}. {regret}",
            _ => $"The players settle in {ends.Count(end => end.Converged)} of {ends.Length} alternatives. {regret}",
        };
    }

    private IEnumerable<string> Warnings(Plan plan, Equilibrium game, EquilibriumPoint end)
    {
        string where = plan.Alternatives.Count > 1 ? $" in \"{end.Name}\"" : "";
        foreach (var (name, standing) in end.Players.Where(player => player.Value.RelativeRegret > terms.Tolerance))
        {
            yield return $"No convergence{where}: \"{name}\" could still gain {Figures.Number(standing.Regret.Mean)}, {Share(standing.RelativeRegret)} of its value, "
                + $"with {RegionReader.Words(standing.BestReply!)}. Raise \"steps\" and \"validation\". If that does not help, the game may have no equilibrium in fixed values.";
        }

        string[] idle =
        [
            .. end
                .Players.Values.SelectMany(player => player.Grid)
                .Where(grid => grid.Value.All(reply => reply.Change == 0))
                .Select(grid => grid.Key),
        ];
        if (idle.Length > 0 && plan.Alternatives.Count == 1)
            yield return $"No value of {CommonSentences.Names(idle)} makes any difference to its player, so the one reported is arbitrary.";
        if (game.Search.State.Fault is { } fault)
            yield return $"The search stopped early{where}. {fault.Words(plan, game.Search.Settings)} Narrow the bounds in \"over\" to where the model is defined.";
    }
}
