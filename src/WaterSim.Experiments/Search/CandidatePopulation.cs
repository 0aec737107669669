using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Search;

/// <summary>
/// An endless population of candidates whose true scores need not be normal, each seen through normal noise of variance
/// 1. At the normal score z, their normal probability plot has a slope in proportion to exp(skew z + bend z² / 2).
/// </summary>
/// <remarks>
/// With no skew or bend it is Cheng's. Skew alone makes it lognormal either way, and a bend of -1 alone makes it
/// uniform.
/// </remarks>
internal sealed class CandidatePopulation
{
    private const double Cell = 0.25,
        Below = 3,
        Above = 6,
        Far = 7,
        Narrow = 1e-4;

    // At rising observed scores: the share of all candidates that look better, and of all that look better and are
    // good.
    private readonly double[] observed,
        better,
        betterAndGood;

    /// <param name="slope">At the edge of the top share, where the true score is 0.</param>
    public CandidatePopulation(double topShare, double slope, double skew, double bend)
    {
        double top = -NormalQuantile.Of(topShare);
        int edge = (int)Math.Ceiling((Below + Math.Max(0, top)) / Cell),
            count = edge + (int)(Above / Cell);
        double[] normal = [.. Enumerable.Range(0, count + 1).Select(i => top + ((i - edge) * Cell))];
        double[] tails = [1, .. normal[1..^1].Select(Distributions.NormalTail), 0];

        // True scores are uniform within each cell, which keeps the sums below accurate however small the noise is
        // beside a cell.
        var truth = new double[count + 1];
        for (int i = edge; i < count; i++)
            truth[i + 1] = truth[i] + Width(i);
        for (int i = edge - 1; i >= 0; i--)
            truth[i] = truth[i + 1] - Width(i);

        // Two scores to a cell, spread by the noise as well as the truth.
        observed =
        [
            .. Enumerable
                .Range(0, (2 * count) + 1)
                .Select(j => ((truth[j / 2] + truth[(j + 1) / 2]) / 2) + (((j / 2.0) - edge) * Cell)),
        ];
        (better, betterAndGood) = (new double[observed.Length], new double[observed.Length]);
        for (int j = 0; j < observed.Length; j++)
        {
            double from = observed[j] - truth[count],
                loss = Loss(from);
            for (int i = count - 1; i >= 0 && from < Far; i--)
            {
                // The normal tail, averaged over the cell, is the fall of the normal loss across it.
                double to = observed[j] - truth[i],
                    next = Loss(to);
                better[j] +=
                    (tails[i] - tails[i + 1])
                    * (to - from > Narrow ? (loss - next) / (to - from) : Distributions.NormalTail(from));
                betterAndGood[j] = i >= edge ? better[j] : betterAndGood[j];
                (from, loss) = (to, next);
            }
        }

        static double Loss(double x) => x < -Far ? -x : Distributions.NormalLoss(x);

        double Width(int cell)
        {
            double z = normal[cell] + (Cell / 2);
            return Cell * slope * Math.Exp((z - top) * (skew + (bend * (z + top) / 2)));
        }
    }

    /// <summary>The observed scores that these shares of the candidates exceed.</summary>
    /// <param name="tails">Rising.</param>
    public double[] Quantiles(double[] tails)
    {
        var quantiles = new double[tails.Length];
        for (int k = 0, j = observed.Length - 2; k < tails.Length; k++)
        {
            while (j > 0 && better[j] < tails[k])
                j--;
            double way = Math.Log(better[j] / tails[k]) / Math.Log(better[j] / better[j + 1]);
            quantiles[k] = observed[j] + (way * (observed[j + 1] - observed[j]));
        }

        return quantiles;
    }

    /// <summary>
    /// Cheng's Eq. 12 for this population: the chance that the best-looking of so many candidates is in the top share.
    /// </summary>
    public double Chance(long candidates)
    {
        double chance = 0,
            reached = 0;
        for (int j = observed.Length - 2; j >= 0 && reached < 1; j--)
        {
            double before = reached,
                all = better[j] - better[j + 1];
            reached = Distributions.AnyOf(better[j], candidates);
            if (all > 0)
                chance += (reached - before) * Math.Clamp((betterAndGood[j] - betterAndGood[j + 1]) / all, 0, 1);
        }

        return chance;
    }
}
