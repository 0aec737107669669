using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;

namespace WaterSim.Experiments.Games;

/// <summary>Players who move at once, and perhaps one who moves first, knowing how they will respond.</summary>
/// <param name="BatchSizer">Of a search over all the followers' variables, each of which serves its owner.</param>
/// <param name="RoundSteps">The model steps in one round of that search.</param>
internal sealed record Game(
    Player[] Followers,
    Player? Leader,
    SqgSettings BatchSizer,
    double RoundSteps,
    ValidationSample Validation,
    ulong Key
)
{
    /// <summary>The followers, and then the leader.</summary>
    [JsonIgnore]
    public Player[] Players => Leader is null ? Followers : [.. Followers, Leader];

    public static Game Of(
        Player[] followers,
        Player? leader,
        ModelInfo model,
        SqgOptions options,
        ValidationSample validation,
        ulong key
    )
    {
        int[] owners = [.. followers.SelectMany((player, i) => player.Region.Variables.Select(_ => i))];
        var pace = SqgSettings.For(model, Joint(followers), [.. followers.Select(player => player.Goal)], options) with
        {
            Owners = owners,
        };
        return new Game(followers, leader, pace, pace.Threads * pace.ModelSteps(model), validation, key);
    }

    /// <summary>The followers' simultaneous search, from some parameters.</summary>
    /// <param name="share">Of the full number of steps.</param>
    public SqgSearch Play(double[] parameters, string purpose, int index, double share = 1)
    {
        double[] start = [.. Followers.SelectMany(player => player.PointIn(parameters))];
        var settings = BatchSizer with
        {
            Region = BatchSizer.Region with { Fixed = parameters, Start = start },
            Rounds = (long)Math.Ceiling(share * BatchSizer.Rounds),
        };
        return new SqgSearch
        {
            Settings = settings,
            State = SqgState.Begin(settings, start, Seeds.Derive(Key, purpose, index)),
            RoundSteps = RoundSteps,
        };
    }

    /// <summary>Replications that keep every player's objective, in the order of <see cref="Players"/>.</summary>
    /// <param name="share">Of the validation's replications.</param>
    public Replications Request(double[] parameters, string purpose, int index, double share = 1) =>
        new(
            0,
            parameters,
            Seeds.Derive(Key, purpose, index),
            true,
            0,
            Validation.IsRandom ? Math.Max(2, (long)(share * Validation.Replications)) : 1
        )
        {
            Keep = [.. Players.Select(player => player.Goal.Output)],
        };

    private static FeasibleRegion Joint(Player[] players)
    {
        FeasibleRegion[] parts = Array.ConvertAll(players, player => player.Region);
        DecisionVariable[] variables = [.. parts.SelectMany(part => part.Variables)];
        var constraints = parts.SelectMany(
            (part, i) =>
                part.Set.Constraints.Select(constraint =>
                    constraint with
                    {
                        Weights =
                        [
                            .. parts.SelectMany((other, j) => i == j ? constraint.Weights : new double[other.Size]),
                        ],
                    }
                )
        );
        return new FeasibleRegion(
            parts[0].Fixed,
            variables,
            FeasibleRegion.UnitSet(variables, []) with
            {
                Constraints = [.. constraints],
            },
            [.. parts.SelectMany(part => part.Start)]
        );
    }
}
