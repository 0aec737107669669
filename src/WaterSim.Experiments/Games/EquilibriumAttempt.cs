using System.Text.Json.Serialization;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>One search of the followers for an equilibrium, and the moves away from its end that test it.</summary>
/// <param name="Tolerance">The regret that a player may be left with, as a share of its value.</param>
/// <param name="Number">Counted from 1.</param>
/// <param name="OtherPolicies">Those that the leader tried and did not choose.</param>
internal sealed record EquilibriumAttempt(
    Game Game,
    double Tolerance,
    SqgSearch Search,
    int Number,
    double[][] OtherPolicies
)
{
    private const int GridIntervals = 16;

    // Of the validation's replications.
    private const double GridShare = 0.125;

    private static readonly double[] NearOffsets = [-0.04, -0.015, 0.015, 0.04];

    /// <summary>All the model's parameters where the search ended.</summary>
    [JsonIgnore]
    public double[] End => Search.EndParameters;

    /// <summary>The replications at the end point against which the grid is measured.</summary>
    public Replications GridRequest() => Game.Request(End, "grid", Number, GridShare);

    /// <summary>The fresh replications at the end point that give the reported values.</summary>
    public Replications CheckRequest() => Game.Request(End, "check", Number);

    /// <summary>Each follower's moves along each of its variables, and then the leader's other policies.</summary>
    public IEnumerable<Deviation> Grid()
    {
        double[] end = End;
        foreach (var (player, follower) in Game.Followers.Index())
        {
            for (int variable = 0; variable < follower.Region.Dimension; variable++)
            {
                foreach (double[] parameters in follower.MovesAlong(end, variable, GridIntervals, NearOffsets))
                    yield return new Deviation(player, variable, parameters);
            }
        }

        int leader = Game.Followers.Length;
        foreach (double[] policy in OtherPolicies)
            yield return new Deviation(leader, Variable: null, policy);
    }

    /// <summary>The next attempt, which searches from other parameters.</summary>
    public EquilibriumAttempt AgainFrom(double[] parameters) =>
        this with
        {
            Search = Game.StartSearch(parameters, "search", Number),
            Number = Number + 1,
        };
}
