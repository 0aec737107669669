using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Search;

/// <summary>
/// The chance that a search's winner is in the top share, without taking the candidates' true means to be normal. Noise
/// hides how close together the good ones lie, so no one population is fitted: the chance is averaged over many, each
/// by how well it explains the best scores.
/// </summary>
internal sealed class TopShareProbability
{
    // A slope is the good candidates' spread over the noise. They run from a sixteenth to 256.
    private const double MinSlope = 1.0 / 16;
    private const int Octaves = 12;
    private const int SlopesPerOctave = 3;

    private const double NegligibleWeight = 1e-4;

    private static readonly double[] Slopes = [.. Enumerable.Range(0, (Octaves * SlopesPerOctave) + 1).Select(SlopeAt)];
    private static readonly double[] Skews = [-1.5, -1, -0.5, 0, 0.5, 1, 1.5];
    private static readonly double[] Bends = [-1, -0.4, 0, 0.3];

    private static TopShareProbability? latest;

    private readonly double topShare;

    // Shape by shape, each at every slope.
    private readonly CandidatePopulation[] populations;

    private TopShareProbability(double topShare)
    {
        this.topShare = topShare;
        var all =
            from skew in Skews
            from bend in Bends
            from slope in Slopes
            select new CandidatePopulation(topShare, slope, skew, bend);
        populations = [.. all];
    }

    /// <summary>
    /// The populations take a moment to work out, and an audit asks for the same ones thousands of times.
    /// </summary>
    public static TopShareProbability For(double topShare)
    {
        var known = latest;
        if (known?.topShare == topShare)
            return known;

        var made = new TopShareProbability(topShare);
        latest = made;
        return made;
    }

    /// <summary>Each population's posterior probability, as a share of the highest.</summary>
    /// <param name="scores">Of candidates drawn at random; more is better.</param>
    /// <param name="noiseSd">The standard deviation of a score's error, above zero.</param>
    /// <param name="df">The degrees of freedom of that estimate.</param>
    public double[] Weigh(IEnumerable<double> scores, double noiseSd, double df)
    {
        double[] ranked = [.. scores.OrderDescending()];
        int[] ranks = RanksToFit(ranked);
        double[] sharesAbove = [.. ranks.Select(rank => Distributions.PlottingPosition(rank, ranked.Length))];

        double[] logPosteriors = [.. populations.Select(LogPosterior)];
        double highest = logPosteriors.Max();
        return [.. logPosteriors.Select(logPosterior => Math.Exp(logPosterior - highest))];

        double LogPosterior(CandidatePopulation population, int i) =>
            LogPrior(Slopes[i % Slopes.Length]) + LogLikelihood(population.Quantiles(sharesAbove));

        // The gaps between neighbouring scores are nearly independent and exponential. Their scale is the true noise,
        // which is integrated out under an inverse gamma distribution as wide as the error of its estimate.
        double LogLikelihood(double[] expected)
        {
            double logDensity = 0;
            double scale = 2 * df;
            for (int i = 1; i < ranks.Length; i++)
            {
                double gaps = ranks[i] - ranks[i - 1];
                double expectedFall = expected[i - 1] - expected[i];
                double observedFall = ranked[ranks[i - 1]] - ranked[ranks[i]];
                logDensity -= gaps * Math.Log(expectedFall);
                scale += gaps * observedFall / noiseSd / expectedFall;
            }

            double shape = (2 * df) + ranks[^1];
            return logDensity - (shape * Math.Log(scale));
        }
    }

    /// <summary>The chance for so many candidates.</summary>
    /// <param name="weights">From <see cref="Weigh"/>.</param>
    /// <param name="noiseRatio">Their noise's standard deviation, over that of the scores that were weighed.</param>
    public double Chance(double[] weights, long candidates, double noiseRatio)
    {
        double chance = 0;
        double totalWeight = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] < NegligibleWeight)
                continue;
            chance += weights[i] * ChanceIn(i, candidates, noiseRatio);
            totalWeight += weights[i];
        }

        return chance / totalWeight;
    }

    private static double SlopeAt(int place) => MinSlope * Math.Pow(2, (double)place / SlopesPerOctave);

    // No scores can tell apart the slopes far below the noise, so equal weight for each would pile up there.
    private static double LogPrior(double slope) => Math.Log(slope / (1 + slope)) / 2;

    // Ever further apart through the better half. They stop at a cliff, since what lies below one says nothing of the
    // candidates above.
    private static int[] RanksToFit(double[] ranked)
    {
        const int MinLastRank = 16;
        const int MinRankOfCliff = 6;
        int last = Math.Min(ranked.Length - 1, Math.Max(MinLastRank, ranked.Length / 2));
        List<int> ranks = [0];
        while (ranks[^1] < last)
        {
            int rank = ranks[^1];
            int next = Math.Min(last, rank + 1 + (rank / 2));
            bool isCliff = rank >= MinRankOfCliff && MeanGap(rank, next) > 2 * MeanGap(0, rank);
            if (isCliff)
                break;
            ranks.Add(next);
        }

        return [.. ranks];

        double MeanGap(int from, int to) => (ranked[from] - ranked[to]) / (to - from);
    }

    // More noise is the same shape at a gentler slope, which lies between two of that shape's populations.
    private double ChanceIn(int population, long candidates, double noiseRatio)
    {
        int gentlest = population - (population % Slopes.Length);
        int steepest = gentlest + Slopes.Length - 1;
        double place = Math.Clamp(population - (SlopesPerOctave * Math.Log2(noiseRatio)), gentlest, steepest);
        double fraction = place % 1;

        double below = populations[(int)place].Chance(candidates);
        double above = fraction > 0 ? populations[(int)place + 1].Chance(candidates) : below;
        return below + (fraction * (above - below));
    }
}
