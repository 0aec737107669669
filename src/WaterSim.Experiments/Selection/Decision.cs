using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>Which point a selector chose, and how sure that is. Arrays follow the selector's points.</summary>
/// <param name="Method">The procedure that decided; where nothing is random, the one that was asked for.</param>
/// <param name="FirstStage">The objective over each point's first stage.</param>
/// <param name="Distances">
/// How much worse than the best each point is. The intervals hold all at once, with the required probability.
/// </param>
internal sealed record Decision(
    int Best,
    SelectionMethod Method,
    Assurance Assurance,
    Moments[] FirstStage,
    Interval[] Distances
)
{
    /// <summary>The procedure's constant, where it has one.</summary>
    public double? H { get; init; }

    /// <summary>
    /// False if the work limit came first. The best is then known only to within the top of its distance.
    /// </summary>
    public bool Reached { get; init; } = true;

    public Assurance DistanceAssurance { get; init; } = Assurance.Asymptotic;

    /// <summary>Dudewicz and Dalal's weighted means, which decide in place of the plain ones.</summary>
    public double[]? WeightedMeans { get; init; }

    /// <summary>How many points were left after the first stage, where some could be dropped.</summary>
    public int? SurvivorCount { get; init; }

    /// <summary>
    /// Under a fixed budget: how much is lost, on average, by choosing this point and not the true best.
    /// </summary>
    public double? ExpectedLoss { get; init; }

    /// <summary>
    /// Under a fixed budget: the estimated probability that the choice is within the indifference of the best.
    /// </summary>
    public double? Probability { get; init; }

    /// <summary>
    /// Nelson and Matejcik: the largest variance over the average, if they differ by more than chance.
    /// </summary>
    public double? Asphericity { get; init; }

    /// <summary>
    /// The observations that each valid procedure was expected to need after the first stage, where one was picked for
    /// the user.
    /// </summary>
    public Dictionary<SelectionMethod, double>? ExpectedWork { get; init; }

    /// <summary>
    /// Whether the proof covers only a best that leads all others by the indifference. A procedure that drops points
    /// may lose a best that leads by less, and then its near rival too, so nothing bounds how far the choice falls
    /// short.
    /// </summary>
    [JsonIgnore]
    public bool NeedsClearBest => Reached && SurvivorCount is not null;

    /// <summary>
    /// Distances from the true best, given how far each point is behind the chosen one. The chosen one may itself fall
    /// short, by as much as any point could be ahead of it.
    /// </summary>
    public static Interval[] DistancesFrom(Interval[] gaps)
    {
        double shortfall = gaps.Max(gap => Math.Max(0, -gap.Low));
        return [.. gaps.Select(gap => new Interval(Math.Max(0, gap.Low), Math.Max(0, gap.High) + shortfall))];
    }

    /// <summary>The indifference asked for, or the wider one that the work limit left.</summary>
    public double IndifferenceReached(double asked) => Reached ? asked : Math.Max(asked, Distances[Best].High);
}
