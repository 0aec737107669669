using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Search;

/// <summary>
/// An endless population of candidates whose true scores need not be normal, each seen through normal noise of variance
/// 1. At the normal score z, their normal probability plot has a slope in proportion to exp(skew z + bend z² / 2).
/// </summary>
/// <remarks>
/// With no skew or bend it is Cheng's. Skew alone makes it lognormal either way, and a bend of -1 alone makes it
/// uniform. It is worked out on cells of equal width in z. True scores are uniform within a cell, which keeps the sums
/// accurate however small the noise is beside a cell.
/// </remarks>
internal sealed class CandidatePopulation
{
    // In z: a cell's width, and how far the cells reach below the median and above the edge of the top share.
    private const double CellWidth = 0.25;
    private const double ReachBelow = 3;
    private const double ReachAbove = 6;

    // In standard deviations of the noise.
    private const double MaxNoise = 7;
    private const double NegligibleWidth = 1e-4;

    // Rising observed scores, and at each the share of all candidates that look better, and that also are good.
    private readonly double[] observed;
    private readonly double[] shareAbove;
    private readonly double[] goodShareAbove;

    /// <param name="slope">At the edge of the top share, where the true score is 0.</param>
    public CandidatePopulation(double topShare, double slope, double skew, double bend)
    {
        var cells = new ScoreCells(topShare, slope, skew, bend);

        // Two scores to a cell, spread out further so as to cover the noise as well.
        observed = new double[(2 * cells.Count) + 1];
        shareAbove = new double[observed.Length];
        goodShareAbove = new double[observed.Length];
        for (int j = 0; j < observed.Length; j++)
        {
            double trueScore = (cells.Bounds[j / 2] + cells.Bounds[(j + 1) / 2]) / 2;
            observed[j] = trueScore + (((j / 2.0) - cells.FirstGood) * CellWidth);
            (shareAbove[j], goodShareAbove[j]) = SharesAbove(observed[j], cells);
        }
    }

    /// <summary>The observed scores that these shares of the candidates exceed.</summary>
    /// <param name="shares">Rising.</param>
    public double[] Quantiles(double[] shares)
    {
        var quantiles = new double[shares.Length];
        int j = observed.Length - 2;
        for (int i = 0; i < shares.Length; i++)
        {
            while (j > 0 && shareAbove[j] < shares[i])
                j--;

            // Between two scores, the logarithm of the share falls in a straight line.
            double fraction = Math.Log(shareAbove[j] / shares[i]) / Math.Log(shareAbove[j] / shareAbove[j + 1]);
            quantiles[i] = observed[j] + (fraction * (observed[j + 1] - observed[j]));
        }

        return quantiles;
    }

    /// <summary>
    /// Cheng's Eq. 12 for this population: the chance that the best-looking of so many candidates is in the top share.
    /// </summary>
    public double Chance(long candidates)
    {
        // From the highest scores down: the chance that the winner lies between two, times that of its being good
        // there.
        double chance = 0;
        double winnerAboveUpper = 0;
        for (int j = observed.Length - 2; j >= 0 && winnerAboveUpper < 1; j--)
        {
            double winnerAboveLower = Distributions.AtLeastOnce(shareAbove[j], candidates);
            double share = shareAbove[j] - shareAbove[j + 1];
            double goodShare = goodShareAbove[j] - goodShareAbove[j + 1];
            if (share > 0)
                chance += (winnerAboveLower - winnerAboveUpper) * Math.Clamp(goodShare / share, 0, 1);
            winnerAboveUpper = winnerAboveLower;
        }

        return chance;
    }

    // From the best cell down, until no noise could lift a candidate to this score.
    private static (double All, double Good) SharesAbove(double score, ScoreCells cells)
    {
        double all = 0;
        double good = 0;
        double nearGap = score - cells.Bounds[cells.Count];
        double nearLoss = NormalLoss(nearGap);
        for (int cell = cells.Count - 1; cell >= 0 && nearGap < MaxNoise; cell--)
        {
            // The normal tail, averaged over the cell, is the fall of the normal loss across it.
            double farGap = score - cells.Bounds[cell];
            double farLoss = NormalLoss(farGap);
            double width = farGap - nearGap;
            double chanceAbove =
                width > NegligibleWidth ? (nearLoss - farLoss) / width : Distributions.NormalTail(nearGap);

            all += cells.Shares[cell] * chanceAbove;
            if (cell >= cells.FirstGood)
                good = all;
            nearGap = farGap;
            nearLoss = farLoss;
        }

        return (all, good);
    }

    private static double NormalLoss(double x) => x < -MaxNoise ? -x : Distributions.NormalLoss(x);

    /// <summary>The population's true scores, cut into cells from the worst to the best.</summary>
    private sealed class ScoreCells
    {
        public ScoreCells(double topShare, double slope, double skew, double bend)
        {
            double topEdge = -NormalQuantile.Of(topShare);
            FirstGood = (int)Math.Ceiling((ReachBelow + Math.Max(0, topEdge)) / CellWidth);
            Count = FirstGood + (int)(ReachAbove / CellWidth);

            // The cells at the two ends take all that lies beyond them.
            var innerBounds = Enumerable.Range(1, Count - 1).Select(NormalScoreAt);
            double[] tails = [1, .. innerBounds.Select(Distributions.NormalTail), 0];
            Shares = [.. tails.Zip(tails.Skip(1), (atLower, atUpper) => atLower - atUpper)];

            Bounds = new double[Count + 1];
            for (int cell = FirstGood; cell < Count; cell++)
                Bounds[cell + 1] = Bounds[cell] + ScoreWidthOf(cell);
            for (int cell = FirstGood - 1; cell >= 0; cell--)
                Bounds[cell] = Bounds[cell + 1] - ScoreWidthOf(cell);

            double NormalScoreAt(int bound) => topEdge + ((bound - FirstGood) * CellWidth);

            double ScoreWidthOf(int cell)
            {
                double z = NormalScoreAt(cell) + (CellWidth / 2);
                return CellWidth * slope * Math.Exp((z - topEdge) * (skew + (bend * (z + topEdge) / 2)));
            }
        }

        public int Count { get; }

        /// <summary>The lowest cell of the top share.</summary>
        public int FirstGood { get; }

        /// <summary>The true score at the bottom of each cell, and at the top of the last.</summary>
        public double[] Bounds { get; }

        /// <summary>The share of the candidates in each cell.</summary>
        public double[] Shares { get; }
    }
}
