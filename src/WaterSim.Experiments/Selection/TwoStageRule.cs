using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// What sets one two-stage procedure apart from the others. By default points are independent, and plain means decide.
/// </summary>
internal abstract class TwoStageRule(SelectionMethod method)
{
    [JsonIgnore]
    public SelectionMethod Method => method;

    /// <summary>The fewest observations that a point may end with.</summary>
    public virtual int MinTotal(int firstStage) => firstStage;

    /// <summary>The variance that sets each point's total.</summary>
    public virtual double[] Variances(SelectionSamples samples, Moments[] firstStage) =>
        [.. firstStage.Select(objective => objective.Variance)];

    /// <summary>The variance of one observation of a point less one of another.</summary>
    public virtual double VarianceOfDifference(SelectionSamples samples, Moments[] firstStage, int point, int other) =>
        firstStage[point].Variance + firstStage[other].Variance;

    /// <summary>The mean that decides, from a point's first stage and all its observations.</summary>
    public virtual double Estimate(Moments firstStage, Moments all, double h, double indifference) => all.Mean;

    /// <summary>Adds to a decision what this procedure alone has to say.</summary>
    /// <param name="estimates">Each point's <see cref="Estimate"/>.</param>
    public virtual Decision Annotate(Decision decision, SelectionSamples samples, double[] estimates) => decision;
}
