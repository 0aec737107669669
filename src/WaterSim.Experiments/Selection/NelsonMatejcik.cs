using MathNet.Numerics.Distributions;
using WaterSim.Core.Numerics;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Nelson and Matejcik, "Using common random numbers for indifference-zone selection and multiple comparisons in
/// simulation". It pools one variance for all differences, so its guarantee needs them to be equal (sphericity).
/// </summary>
[Stored("nelson-matejcik")]
internal sealed class NelsonMatejcik() : TwoStageRule(SelectionMethod.NelsonMatejcik)
{
    private const double FalseAlarmRate = 0.01;

    public override double[] Variances(SelectionSamples samples, Moments[] firstStage)
    {
        double df = (samples.PointCount - 1.0) * (samples.Requirement.FirstStage - 1);
        double pooled = 2 * ResidualSquares(samples, firstStage).Sum() / df;
        return [.. Enumerable.Repeat(pooled, samples.PointCount)];
    }

    public override double VarianceOfDifference(SelectionSamples samples, Moments[] firstStage, int point, int other) =>
        samples.FirstStageDifferences(point, other).Variance;

    public override Decision Annotate(Decision decision, SelectionSamples samples, double[] estimates)
    {
        // Two points have only one difference.
        if (samples.PointCount <= 2)
            return decision;

        double? ratio = UnequalResiduals(samples, decision.FirstStage) ?? UnequalVariances(samples);
        if (ratio is null)
            return decision;

        return decision with
        {
            Asphericity = ratio,
            Assurance = Assurance.Heuristic,
            DistanceAssurance = Assurance.Heuristic,
        };
    }

    // What is left of each point's first stage when its own mean and each replication's effect are taken out.
    private static double[] ResidualSquares(SelectionSamples samples, Moments[] firstStage)
    {
        var replications = Enumerable.Range(0, samples.Requirement.FirstStage);
        double[] effects = [.. replications.Select(r => samples.Points.Average(point => Departure(point, r)))];
        return [.. samples.Points.Select(SquaresOf)];

        double Departure(int point, int r) => samples.FirstStageValues(point)[r] - firstStage[point].Mean;

        double SquaresOf(int point) =>
            replications.Select(r => Departure(point, r) - effects[r]).Sum(residual => residual * residual);
    }

    // Under sphericity each point's residuals have the same variance, and their share of the total has a beta
    // distribution. If one share is too extreme for that, this gives the largest over the average.
    private static double? UnequalResiduals(SelectionSamples samples, Moments[] firstStage)
    {
        int k = samples.PointCount;
        double[] squares = ResidualSquares(samples, firstStage);
        double total = squares.Sum();
        if (total == 0)
            return null;

        double halfDf = (samples.Requirement.FirstStage - 1) / 2.0;
        double smallestTail = Math.Min(ChanceBelow(squares.Min()), 1 - ChanceBelow(squares.Max()));
        return 2 * k * smallestTail < FalseAlarmRate ? squares.Max() / (total / k) : null;

        double ChanceBelow(double own) => Beta.CDF(halfDf, halfDf * (k - 2), Math.Min(1, own / total * k / (k - 1)));
    }

    // Unequal variances are the usual cause, and both stages can show them. If they clearly differ, this gives the
    // largest over the average.
    private static double? UnequalVariances(SelectionSamples samples)
    {
        int k = samples.PointCount;
        Moments[] objectives = [.. samples.Points.Select(samples.Objective)];
        var smallest = objectives.MinBy(objective => objective.Variance);
        var largest = objectives.MaxBy(objective => objective.Variance);

        double error = Distributions.ErrorOfLogVarianceRatio(smallest.Count - 1, largest.Count - 1);
        double tailOfOnePair = FalseAlarmRate / k / (k - 1);
        double quantile = Distributions.StudentQuantile(tailOfOnePair, smallest.Count + largest.Count - 2);
        bool clearlyDiffer = largest.Variance > smallest.Variance * PortableMath.Exp(quantile * error);
        return clearlyDiffer ? largest.Variance / objectives.Average(objective => objective.Variance) : null;
    }
}
