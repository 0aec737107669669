using MathNet.Numerics.Distributions;
using WaterSim.Core.Numerics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Nelson and Matejcik, "Using common random numbers for indifference-zone selection and multiple comparisons in
/// simulation". It pools one variance for all differences, so its guarantee needs them to be equal (sphericity).
/// </summary>
[Stored("nelson-matejcik")]
internal sealed class NelsonMatejcik : TwoStageSelector
{
    private const double FalseAlarms = 0.01;

    protected override SelectionMethod Method => SelectionMethod.NelsonMatejcik;

    protected override double[] Variances() => [.. Enumerable.Repeat(PooledVariance(), Points)];

    protected override double VarianceOfDifference(int a, int b) =>
        PairedStatistics.Differences(Values(a), Values(b)).Variance;

    protected override Decision Decide()
    {
        var decision = base.Decide();
        return Points > 2 && (Asphericity() ?? Inequality()) is { } ratio
            ? decision with
            {
                Asphericity = ratio,
                Assurance = Assurance.Heuristic,
                DistanceAssurance = Assurance.Heuristic,
            }
            : decision;
    }

    private double PooledVariance() => 2 * ResidualSquares().Sum() / ((Points - 1.0) * (Requirement.FirstStage - 1));

    // What is left of each point's first stage when its own mean and each replication's effect are taken out.
    private double[] ResidualSquares()
    {
        double[] effects =
        [
            .. Enumerable
                .Range(0, Requirement.FirstStage)
                .Select(r => All.Average(i => Values(i)[r] - FirstStage![i].Mean)),
        ];
        return
        [
            .. All.Select(i =>
                Values(i)
                    .Select((value, r) => value - FirstStage![i].Mean - effects[r])
                    .Sum(residual => residual * residual)
            ),
        ];
    }

    // Unequal variances are the usual cause, and both stages can show them.
    private double? Inequality()
    {
        var (least, most) = (
            All.Select(Objective).MinBy(sample => sample.Variance),
            All.Select(Objective).MaxBy(sample => sample.Variance)
        );
        double error = Math.Sqrt((2.0 / (least.Count - 1)) + (2.0 / (most.Count - 1)));
        double quantile = Distributions.StudentQuantile(
            FalseAlarms / Points / (Points - 1),
            least.Count + most.Count - 2
        );
        return most.Variance > least.Variance * PortableMath.Exp(quantile * error)
            ? most.Variance / All.Average(i => Objective(i).Variance)
            : null;
    }

    // Under sphericity each point's residuals have the same variance, and their share of the total has a beta
    // distribution.
    private double? Asphericity()
    {
        double[] squares = ResidualSquares();
        double total = squares.Sum(),
            half = (Requirement.FirstStage - 1) / 2.0;
        if (total == 0)
            return null;

        double rarest = Math.Min(Below(squares.Min()), 1 - Below(squares.Max()));
        return 2 * Points * rarest < FalseAlarms ? squares.Max() / (total / Points) : null;

        double Below(double own) =>
            Beta.CDF(half, half * (Points - 2), Math.Min(1, own / total * Points / (Points - 1)));
    }
}
