using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Games;

/// <summary>
/// Followers who move at once, and perhaps a leader who moves first, knowing how they will respond.
/// </summary>
/// <param name="Settings">Of a search over all the followers' variables, each of which serves its owner.</param>
/// <param name="ModelStepsPerRound">Of that search.</param>
internal sealed record Game(
    Player[] Followers,
    Player? Leader,
    SqgSettings Settings,
    double ModelStepsPerRound,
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
        var region = JointRegion([.. followers.Select(player => player.Region)]);
        Goal[] goals = [.. followers.Select(player => player.Goal)];
        int[] owners = [.. followers.SelectMany((player, i) => Enumerable.Repeat(i, player.Region.Dimension))];
        var settings = SqgSettings.For(model, region, goals, options) with { Owners = owners };
        return new Game(followers, leader, settings, settings.ModelStepsPerRound(model), validation, key);
    }

    /// <summary>The model's parameters, with every player at its own start.</summary>
    public double[] StartingParameters()
    {
        double[] parameters = Settings.Region.FixedParameters;
        foreach (var player in Players)
            parameters = player.MovedTo(parameters, player.Region.Start);
        return parameters;
    }

    /// <summary>The followers' simultaneous search, each up its own slope, from some parameters.</summary>
    /// <param name="purpose">With <paramref name="index"/>, it picks the random numbers.</param>
    /// <param name="share">Of the full number of steps.</param>
    public SqgSearch StartSearch(double[] parameters, string purpose, int index, double share = 1)
    {
        double[] start = [.. Followers.SelectMany(player => player.PointIn(parameters))];
        var settings = Settings with
        {
            Region = Settings.Region with { FixedParameters = parameters, Start = start },
            Rounds = (long)Math.Ceiling(share * Settings.Rounds),
        };
        return new SqgSearch
        {
            Settings = settings,
            State = SqgState.Begin(settings, start, Seeds.Derive(Key, purpose, index)),
            ModelStepsPerRound = ModelStepsPerRound,
        };
    }

    /// <summary>Replications that keep every player's objective, in the order of <see cref="Players"/>.</summary>
    /// <param name="purpose">With <paramref name="index"/>, it picks the random numbers.</param>
    /// <param name="share">Of the validation's replications.</param>
    public Replications Request(double[] parameters, string purpose, int index, double share = 1)
    {
        long count = Validation.IsRandom ? Math.Max(2, (long)(share * Validation.Replications)) : 1;
        var request = Replications.OnCommonNumbers(parameters, Seeds.Derive(Key, purpose, index), count);
        return request with { Keep = [.. Players.Select(player => player.Goal.Output)] };
    }

    // The parts' variables one after another. A part's constraint gives no weight to the other parts' variables.
    private static FeasibleRegion JointRegion(FeasibleRegion[] parts)
    {
        DecisionVariable[] variables = [.. parts.SelectMany(part => part.Variables)];
        List<LinearConstraint> constraints = [];
        int firstVariable = 0;
        foreach (var part in parts)
        {
            foreach (var constraint in part.Set.Constraints)
            {
                var weights = new double[variables.Length];
                constraint.Weights.CopyTo(weights, firstVariable);
                constraints.Add(constraint with { Weights = weights });
            }

            firstVariable += part.Dimension;
        }

        double[] start = [.. parts.SelectMany(part => part.Start)];
        var set = Polytope.UnitBox(variables.Length, constraints);
        return new FeasibleRegion(parts[0].FixedParameters, variables, set, start);
    }
}
