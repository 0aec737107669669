using System.Runtime.InteropServices;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Tradeoffs;

/// <summary>The observations of several objectives, and the weighted sums that they make.</summary>
/// <param name="Sampler">It keeps each objective's values in the first stage.</param>
/// <param name="Coefficients">
/// By set of weights, then objective: what a unit of the output adds to the sum, sign and present-value factor
/// included.
/// </param>
internal sealed record TradeoffSamples(Sampler Sampler, Goal[] Goals, double[][] Coefficients)
{
    /// <summary>An objective over all of a point's observations.</summary>
    public Moments All(int point, int objective) => Sampler.Outputs[point][Goals[objective].Output];

    /// <summary>An objective over a point's first stage.</summary>
    public Moments FirstStage(int point, int objective) =>
        Moments.Of(CollectionsMarshal.AsSpan(Sampler.Kept[point][objective]));

    /// <summary>Vicens and Schaake's Eq. 49, for one set of weights.</summary>
    public double WeightedSum(int point, int set) =>
        Coefficients[set].Select((coefficient, j) => coefficient * All(point, j).Mean).Sum();

    /// <summary>The largest first-stage variance of any of a point's weighted sums.</summary>
    public double LargestVariance(int point)
    {
        var values = Sampler.Kept[point];
        var replications = Enumerable.Range(0, values[0].Count);
        return Coefficients.Max(set => Moments.Of([.. replications.Select(r => SumIn(r, set))]).Variance);

        double SumIn(int replication, double[] set) =>
            set.Select((coefficient, j) => coefficient * values[j][replication]).Sum();
    }

    /// <summary>By point, then objective: the mean, signed so that more is better.</summary>
    public double[][] Scores()
    {
        return [.. Sampler.Points.Select(ScoresOf)];

        double[] ScoresOf(int point) => [.. Goals.Select((goal, j) => goal.Sign * All(point, j).Mean)];
    }

    /// <summary>The best point under each set of weights.</summary>
    public int[] Winners()
    {
        // Among exact ties, as a weight of zero makes them, one that is noninferior wins.
        int[] noninferior = NoninferiorSet.Of(Scores());
        return [.. Coefficients.Select((_, set) => noninferior.MaxBy(point => WeightedSum(point, set)))];
    }

    /// <summary>
    /// The covariance of a point's scores: their variances from all the data, and their correlations from the first
    /// stage.
    /// </summary>
    public double[,] Covariance(int point)
    {
        var values = Sampler.Kept[point];
        Moments[] firstStage = [.. Goals.Select((_, j) => FirstStage(point, j))];
        var covariance = new double[Goals.Length, Goals.Length];
        for (int i = 0; i < Goals.Length; i++)
        {
            for (int j = 0; j < Goals.Length; j++)
                covariance[i, j] = Correlation(i, j) * SignedError(point, i) * SignedError(point, j);
        }

        return covariance;

        double Correlation(int i, int j)
        {
            if (i == j)
                return 1;
            if (firstStage[i].IsConstant || firstStage[j].IsConstant)
                return 0;

            var products = values[i].Zip(values[j], (x, y) => (x - firstStage[i].Mean) * (y - firstStage[j].Mean));
            return products.Sum() / Math.Sqrt(firstStage[i].Squares * firstStage[j].Squares);
        }
    }

    private double SignedError(int point, int objective)
    {
        var all = All(point, objective);
        return all.IsConstant ? 0 : Goals[objective].Sign * Math.Sqrt(all.Variance / all.Count);
    }
}
