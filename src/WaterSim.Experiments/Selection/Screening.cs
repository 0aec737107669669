using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Drops the points that the first stage already shows to be inferior: Nelson, Swann, Goldsman and Song, "Simple
/// procedures for selecting the best simulated system when the number of alternatives is large". It takes half of the
/// allowed error, and leaves half to the second stage.
/// </summary>
internal sealed class Screening(TwoStageRule rule, SelectionSamples samples, Moments[] firstStage)
{
    private SelectionRequirement Requirement => samples.Requirement;

    public static bool Applies(SelectionSamples samples) => samples.Requirement.Screening && samples.PointCount > 1;

    /// <summary>The points that no other clearly beats, in their own order.</summary>
    public int[] Survivors()
    {
        double quantile = Quantile(Requirement.Error / 2);
        double[] scores = [.. samples.Points.Select(samples.Score)];
        int[] ranked = [.. samples.Points.OrderByDescending(point => scores[point])];
        return [.. samples.Points.Where(point => !IsBeaten(point))];

        bool IsBeaten(int point) =>
            ranked.TakeWhile(rival => scores[rival] > scores[point]).Any(rival => Beats(rival, point));

        bool Beats(int rival, int point) =>
            scores[rival] - scores[point] > (quantile * StandardError(rival, point)) - Requirement.Indifference;
    }

    /// <summary>How much worse than the best each point is, from the first stage alone.</summary>
    /// <param name="indifference">How far the chosen point may itself fall short.</param>
    public Interval[] Distances(int chosen, double indifference)
    {
        // The intervals have two sides.
        double quantile = Quantile(Requirement.Error / 4);
        return [.. samples.Points.Select(Distance)];

        Interval Distance(int point)
        {
            double behind = samples.Goal.Sign * (firstStage[chosen].Mean - firstStage[point].Mean);
            double halfWidth = quantile * StandardError(chosen, point);
            return new Interval(Math.Max(0, behind - halfWidth), Math.Max(0, behind + halfWidth) + indifference);
        }
    }

    // The error is shared among one point's comparisons with all the others.
    private double Quantile(double error) =>
        Distributions.StudentQuantile(error / (samples.PointCount - 1), Requirement.FirstStage - 1);

    private double StandardError(int point, int other) =>
        Math.Sqrt(rule.VarianceOfDifference(samples, firstStage, point, other) / Requirement.FirstStage);
}
