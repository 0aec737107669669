namespace WaterSim.Experiments.Search;

/// <summary>
/// The chance that a search's winner is in the top share, without taking the candidates' true means to be normal. Noise
/// hides how close together the good ones lie, so no one population is fitted: the chance is averaged over many, each
/// by how well it explains the best scores.
/// </summary>
internal sealed class TopShareProbability(double topShare)
{
    private const int SlopesPerOctave = 3;

    // The good candidates' spread, from a sixteenth of the noise to 256 times it.
    private static readonly double[] Slopes =
    [
        .. Enumerable.Range(0, (12 * SlopesPerOctave) + 1).Select(i => Math.Pow(2, (double)i / SlopesPerOctave) / 16),
    ];
    private static readonly double[] Skews = [-1.5, -1, -0.5, 0, 0.5, 1, 1.5],
        Bends = [-1, -0.4, 0, 0.3];

    private static TopShareProbability? latest;

    // Shape by shape, each at every slope.
    private readonly CandidatePopulation[] populations =
    [
        .. from skew in Skews
        from bend in Bends
        from slope in Slopes
        select new CandidatePopulation(topShare, slope, skew, bend),
    ];

    private double TopShare { get; } = topShare;

    /// <summary>
    /// The populations take a moment to work out, and an audit asks for the same ones thousands of times.
    /// </summary>
    public static TopShareProbability For(double topShare) =>
        latest is { } known && known.TopShare == topShare ? known : latest = new(topShare);

    /// <summary>Each population's posterior probability, as a share of the highest.</summary>
    /// <param name="scores">Of candidates drawn at random; more is better.</param>
    /// <param name="noise">The standard deviation of a score's error, above zero.</param>
    /// <param name="freedom">The degrees of freedom of that estimate.</param>
    public double[] Weigh(IEnumerable<double> scores, double noise, double freedom)
    {
        double[] ranked = [.. scores.OrderDescending()];
        int[] ranks = Ranks(ranked);
        double[] tails = [.. ranks.Select(rank => (rank + 0.625) / (ranked.Length + 0.25))];
        double[] logs =
        [
            .. populations.Select((population, i) => LogPrior(Slopes[i % Slopes.Length]) + LogLikelihood(population)),
        ];
        double highest = logs.Max();
        return [.. logs.Select(log => Math.Exp(log - highest))];

        // The gaps between neighbouring scores are nearly independent and exponential. Their scale is the true noise,
        // which is integrated out under an inverse gamma distribution as wide as the error of its estimate.
        double LogLikelihood(CandidatePopulation population)
        {
            double[] expected = population.Quantiles(tails);
            double log = 0,
                scale = 2 * freedom;
            for (int k = 1; k < ranks.Length; k++)
            {
                double gaps = ranks[k] - ranks[k - 1],
                    width = expected[k - 1] - expected[k];
                log -= gaps * Math.Log(width);
                scale += gaps * (ranked[ranks[k - 1]] - ranked[ranks[k]]) / noise / width;
            }

            return log - (((2 * freedom) + ranks[^1]) * Math.Log(scale));
        }
    }

    /// <summary>The chance for so many candidates.</summary>
    /// <param name="weights">From <see cref="Weigh"/>.</param>
    /// <param name="noisier">Their noise's standard deviation, over that of the scores that were weighed.</param>
    public double Chance(double[] weights, long candidates, double noisier)
    {
        const double Negligible = 1e-4;
        double chance = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] < Negligible)
                continue;

            // More noise is the same shape at a gentler slope.
            int first = i - (i % Slopes.Length);
            double place = Math.Clamp(i - (SlopesPerOctave * Math.Log2(noisier)), first, first + Slopes.Length - 1),
                way = place % 1;
            double below = populations[(int)place].Chance(candidates),
                above = way > 0 ? populations[(int)place + 1].Chance(candidates) : below;
            chance += weights[i] * (below + (way * (above - below)));
        }

        return chance / weights.Where(weight => weight >= Negligible).Sum();
    }

    // No scores can tell apart the slopes far below the noise, so equal weight for each would pile up there.
    private static double LogPrior(double slope) => Math.Log(slope / (1 + slope)) / 2;

    // Ever further apart through the better half. They stop at a cliff, since what lies below one says nothing of the
    // candidates above.
    private static int[] Ranks(double[] ranked)
    {
        const int Fewest = 16,
            BeforeCliff = 6;
        int last = Math.Min(ranked.Length - 1, Math.Max(Fewest, ranked.Length / 2));
        List<int> ranks = [0];
        while (ranks[^1] < last)
        {
            int rank = ranks[^1],
                next = Math.Min(last, rank + 1 + (rank / 2));
            if (rank >= BeforeCliff && MeanGap(rank, next) > 2 * MeanGap(0, rank))
                break;
            ranks.Add(next);
        }

        return [.. ranks];

        double MeanGap(int from, int to) => (ranked[from] - ranked[to]) / (to - from);
    }
}
