using WaterSim.Core.Random;

namespace WaterSim.Experiments.Tradeoffs;

/// <summary>The points that no other matches in every objective and beats in one. More is better throughout.</summary>
internal static class NoninferiorSet
{
    /// <param name="means">By point, then objective.</param>
    /// <returns>In ascending order.</returns>
    public static int[] Set(double[][] means)
    {
        // A point's superior comes before it in this order, so it need only be held against those already accepted.
        int[] order = [.. Enumerable.Range(0, means.Length)];
        Array.Sort(order, (a, b) => means[b].AsSpan().SequenceCompareTo(means[a]));
        List<int> set = [];
        foreach (int point in order)
        {
            if (!set.Exists(other => Dominates(means[other], means[point])))
                set.Add(point);
        }

        return [.. set.Order()];
    }

    /// <summary>
    /// The probability that the set is exactly right, and that each point belongs to the true one, from draws of the
    /// true means about their estimates. It is a posterior probability under a flat prior, not a guarantee.
    /// </summary>
    public static (double OfSet, double[] OfPoints) Probability(
        double[][] means,
        IReadOnlyList<double[,]> covariances,
        ulong key
    )
    {
        const int MaxDraws = 4000,
            LeastDraws = 200,
            MaxValues = 400_000;
        int draws = Math.Clamp(MaxValues / means.Length, LeastDraws, MaxDraws),
            objectives = means[0].Length,
            same = 0;
        int[] found = Set(means),
            members = new int[means.Length];
        double[][,] roots = [.. covariances.Select(Root)];
        double[][] drawn = [.. means.Select(_ => new double[objectives])];
        var normals = new double[means.Length * objectives];
        for (int draw = 0; draw < draws; draw++)
        {
            new RandomStreams(key, 0, draw).Own(0).Normal(0, normals);
            for (int i = 0; i < means.Length; i++)
            {
                for (int a = 0; a < objectives; a++)
                {
                    drawn[i][a] = means[i][a];
                    for (int b = 0; b <= a; b++)
                        drawn[i][a] += roots[i][a, b] * normals[(i * objectives) + b];
                }
            }

            int[] set = Set(drawn);
            same += set.AsSpan().SequenceEqual(found) ? 1 : 0;
            foreach (int member in set)
                members[member]++;
        }

        return ((double)same / draws, [.. members.Select(count => (double)count / draws)]);
    }

    private static bool Dominates(double[] a, double[] b)
    {
        bool better = false;
        for (int j = 0; j < a.Length; j++)
        {
            if (a[j] < b[j])
                return false;
            better |= a[j] > b[j];
        }

        return better;
    }

    // Cholesky's factor. A library's would refuse the singular matrices that constant or proportional objectives give.
    private static double[,] Root(double[,] covariance)
    {
        int size = covariance.GetLength(0);
        var root = new double[size, size];
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double rest = covariance[a, b];
                for (int c = 0; c < b; c++)
                    rest -= root[a, c] * root[b, c];
                root[a, b] =
                    a == b ? (rest > 1e-12 * covariance[a, a] ? Math.Sqrt(rest) : 0)
                    : root[b, b] > 0 ? rest / root[b, b]
                    : 0;
            }
        }

        return root;
    }
}
