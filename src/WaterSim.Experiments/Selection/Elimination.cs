using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Kim and Nelson's rule for dropping alternatives, from the variances of their first-stage differences.
/// </summary>
/// <param name="firstStage">A point's values. All that are compared have <paramref name="size"/> of them.</param>
internal sealed class Elimination(
    Func<int, List<double>> firstStage,
    int points,
    long size,
    SelectionRequirement promise
)
{
    private const int Many = 200;

    private readonly double[]?[] centred = new double[points][];

    // Each point's distance to its nearest rival, once there are many. It only saves time, so it is not stored.
    private double[]? nearest;

    public double H { get; } = SelectionConstants.Of(SelectionMethod.KimNelson, points, size, promise.Probability);

    /// <summary>
    /// Those that no other leads by enough, best first. Exact ties go to the earlier point, so identical alternatives
    /// end cleanly.
    /// </summary>
    /// <param name="score">A point's mean over <paramref name="observations"/> observations; more is better.</param>
    public int[] Survivors(IEnumerable<int> contenders, Func<int, double> score, long observations)
    {
        int[] ranked = [.. contenders.OrderByDescending(score).ThenBy(i => i)];
        double[] scores = [.. ranked.Select(score)];
        double[][] values = [.. ranked.Select(i => centred[i] ??= PairedStatistics.Centre(firstStage(i)))];
        if (observations > size && ranked.Length > Many)
            nearest ??= Nearest(ranked, values);

        // The published rule, lead > h² S² / (2 δ r) - δ / 2, solved for the sum of squares in S².
        double squaresPerLead = 2 * promise.Indifference * observations * (size - 1) / (H * H);
        List<int> survivors = [];
        for (int i = 0; i < ranked.Length; i++)
        {
            if (!IsBeaten(i, nearest?[ranked[i]] ?? 0))
                survivors.Add(ranked[i]);
        }

        return [.. survivors];

        // Leads fall along the ranking, so once one is too small even for the nearest rival, all the rest are.
        bool IsBeaten(int i, double least)
        {
            for (int rival = 0; rival < i; rival++)
            {
                double limit = (scores[rival] - scores[i] + (promise.Indifference / 2)) * squaresPerLead;
                if (limit < least)
                    return false;
                if (PairedStatistics.Distance(values[i], values[rival], limit) <= limit)
                    return true;
            }

            return false;
        }
    }

    /// <summary>The observations still to come if the leads stay as they are.</summary>
    /// <param name="ranked">Survivors, best first.</param>
    public double WorkLeft(int[] ranked, Func<int, double> score, long observations)
    {
        double[] more = [.. ranked.Skip(1).Select(i => Math.Max(0, Lifetime(i) - observations))];
        return more.Sum() + more.DefaultIfEmpty().Max();

        double Lifetime(int i) =>
            H
            * H
            * PairedStatistics.Differences(firstStage(i), firstStage(ranked[0])).Variance
            / (promise.Indifference * ((2 * (score(ranked[0]) - score(i))) + promise.Indifference));
    }

    private double[] Nearest(int[] contenders, double[][] values)
    {
        double[] least = [.. contenders.Select(_ => double.MaxValue)],
            byPoint = new double[points];
        for (int i = 0; i < contenders.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double distance = PairedStatistics.Distance(
                    values[i],
                    values[j],
                    least[i] > least[j] ? least[i] : least[j]
                );
                least[i] = distance < least[i] ? distance : least[i];
                least[j] = distance < least[j] ? distance : least[j];
            }
        }

        foreach (var (point, distance) in contenders.Zip(least))
            byPoint[point] = distance;
        return byPoint;
    }
}
