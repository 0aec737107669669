using WaterSim.Core.Random;

namespace WaterSim.Experiments.Tradeoffs;

/// <summary>The points that no other matches in every objective and beats in one. More is better throughout.</summary>
internal static class NoninferiorSet
{
    private const int MinDraws = 200;
    private const int MaxDraws = 4000;
    private const int MaxPointsDrawn = 400_000;

    /// <param name="means">By point, then objective.</param>
    /// <returns>In ascending order.</returns>
    public static int[] Of(double[][] means)
    {
        // In falling lexicographic order a point's superior comes before it, so it need only be held against those
        // already accepted.
        int[] order = [.. Enumerable.Range(0, means.Length)];
        Array.Sort(order, (first, second) => means[second].AsSpan().SequenceCompareTo(means[first]));

        List<int> accepted = [];
        foreach (int point in order)
        {
            if (!accepted.Exists(other => Dominates(means[other], means[point])))
                accepted.Add(point);
        }

        return [.. accepted.Order()];
    }

    /// <summary>
    /// The probability that the set is exactly right, and that each point belongs to the true one, from draws of the
    /// true means about their estimates. It is a posterior probability under a flat prior, not a guarantee.
    /// </summary>
    /// <param name="covariances">Of each point's means.</param>
    public static (double OfSet, double[] OfPoints) Probability(
        double[][] means,
        IReadOnlyList<double[,]> covariances,
        ulong key
    )
    {
        int[] found = Of(means);
        int objectives = means[0].Length;
        MultivariateNormal[] posteriors = [.. means.Select((mean, i) => new MultivariateNormal(mean, covariances[i]))];
        double[][] drawn = [.. means.Select(_ => new double[objectives])];
        var normals = new double[means.Length * objectives];

        int draws = Math.Clamp(MaxPointsDrawn / means.Length, MinDraws, MaxDraws);
        int timesRight = 0;
        var timesMember = new int[means.Length];
        for (int draw = 0; draw < draws; draw++)
        {
            new RandomStreams(key, 0, draw).Own(0).Normal(0, normals);
            for (int point = 0; point < means.Length; point++)
                posteriors[point].Transform(normals.AsSpan(point * objectives, objectives), drawn[point]);

            int[] members = Of(drawn);
            if (members.AsSpan().SequenceEqual(found))
                timesRight++;
            foreach (int member in members)
                timesMember[member]++;
        }

        return ((double)timesRight / draws, [.. timesMember.Select(times => (double)times / draws)]);
    }

    private static bool Dominates(double[] point, double[] other)
    {
        bool isBetterInOne = false;
        for (int j = 0; j < point.Length; j++)
        {
            if (point[j] < other[j])
                return false;
            isBetterInOne |= point[j] > other[j];
        }

        return isBetterInOne;
    }
}
