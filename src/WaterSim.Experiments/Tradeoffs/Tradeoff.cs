using System.Runtime.InteropServices;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Tradeoffs;

/// <summary>
/// Picks the best alternative for each of several sets of weights, by Rinott's procedure. All sets share one sample,
/// which for each alternative is the longest that any set calls for. Lengths depend on first-stage covariances alone,
/// so each guarantee stays exact.
/// </summary>
[Stored("tradeoff")]
internal sealed class Tradeoff : Procedure
{
    /// <summary>With a first stage asked for that keeps each objective's output.</summary>
    public required Sampler Sampler { get; init; }

    public required Goal[] Goals { get; init; }

    /// <summary>
    /// By set, then objective: what a unit of its output adds to the score, sign and present-value factor included.
    /// </summary>
    public required double[][] Factors { get; init; }

    /// <summary>Its goal is unused.</summary>
    public required SelectionRequirement Requirement { get; init; }

    /// <summary>Null until the first stage is in.</summary>
    public double? H { get; set; }

    /// <summary>The promised indifference, or a wider one if the work limit allows no better.</summary>
    public double Indifference { get; set; }

    private IEnumerable<int> All => Enumerable.Range(0, Sampler.Points);

    public override Round? Next() =>
        Sampler.Requests() switch
        {
            [] => null,
            var work when H is null => new Round("first stage", work),
            var work => new Round("second stage", work) { Shorten = Round.Widen("indifference", Indifference) },
        };

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        if (H is not null)
            return;

        long firstStage = Sampler.Count(0);
        double h =
            firstStage < 2
                ? 0
                : SelectionConstants.Of(SelectionMethod.Rinott, Sampler.Points, firstStage, Requirement.Probability);
        double[] variances = [.. All.Select(i => Factors.Max(factors => FirstStage(i, factors).Variance))];
        (H, Sampler.Keep) = (h, []);
        Indifference = TwoStageSelector.Affordable(
            h,
            variances,
            Requirement.Indifference,
            firstStage,
            Requirement.Limit
        );
        foreach (int i in All)
            Sampler.Totals[i] = (long)TwoStageSelector.Total(h, variances[i], Indifference, firstStage);
    }

    public double Score(int point, int set) =>
        Goals.Select((goal, j) => Factors[set][j] * Sampler.Outputs[point][goal.Output].Mean).Sum();

    /// <summary>A weighted sum of the objectives, over a point's first stage.</summary>
    public Moments FirstStage(int point, double[] factors)
    {
        var kept = Sampler.Kept[point];
        return Moments.Of([.. kept[0].Select((_, r) => factors.Select((factor, j) => factor * kept[j][r]).Sum())]);
    }

    /// <summary>Each point's mean of each objective, signed so that more is better.</summary>
    public double[][] Means() =>
        [.. All.Select(i => Goals.Select(goal => goal.Sign * Sampler.Outputs[i][goal.Output].Mean).ToArray())];

    /// <summary>
    /// The covariance of those means: their variances from all the data, and their correlations from the first stage.
    /// </summary>
    public double[,] Covariance(int point)
    {
        var covariance = new double[Goals.Length, Goals.Length];
        Moments[] first = [.. Sampler.Kept[point].Select(values => Moments.Of(CollectionsMarshal.AsSpan(values)))];
        for (int a = 0; a < Goals.Length; a++)
        {
            for (int b = 0; b < Goals.Length; b++)
                covariance[a, b] = Correlation(a, b) * Error(a) * Error(b);
        }

        return covariance;

        double Error(int j) =>
            Sampler.Outputs[point][Goals[j].Output] is { IsConstant: false } all
                ? Goals[j].Sign * Math.Sqrt(all.Variance / all.Count)
                : 0;

        double Correlation(int a, int b) =>
            a == b ? 1
            : first[a].IsConstant || first[b].IsConstant ? 0
            : Sampler
                .Kept[point][a]
                .Zip(Sampler.Kept[point][b], (x, y) => (x - first[a].Mean) * (y - first[b].Mean))
                .Sum() / Math.Sqrt(first[a].Squares * first[b].Squares);
    }
}
