using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Kim and Nelson's rule for dropping points. After r observations of each, a point is dropped if another leads it by
/// more than h² S² / (2 δ r) - δ / 2, where S² is the variance of their differences in the first stage.
/// </summary>
/// <param name="firstStageValues">
/// A point's values. All that are compared have <paramref name="firstStage"/> of them.
/// </param>
internal sealed class EliminationRule(
    Func<int, List<double>> firstStageValues,
    int pointCount,
    long firstStage,
    SelectionRequirement requirement
)
{
    private const int MaxContendersWithoutShortcut = 200;

    private readonly double[]?[] centredValues = new double[pointCount][];

    // Each point's least sum of squared differences from any rival, once there are many. It only saves time.
    private double[]? nearestSquares;

    public double H { get; } =
        SelectionConstants.Of(SelectionMethod.KimNelson, pointCount, firstStage, requirement.Probability);

    /// <summary>
    /// Those that no other leads by enough, best first. Exact ties go to the earlier point, so identical alternatives
    /// end cleanly.
    /// </summary>
    /// <param name="score">A point's mean over <paramref name="observations"/> observations; more is better.</param>
    public int[] Survivors(IEnumerable<int> contenders, Func<int, double> score, long observations)
    {
        int[] ranked = [.. contenders.OrderByDescending(score).ThenBy(point => point)];
        double[] scores = [.. ranked.Select(score)];
        double[][] values = Array.ConvertAll(ranked, CentredValues);
        if (observations > firstStage && ranked.Length > MaxContendersWithoutShortcut)
            nearestSquares ??= NearestSquares(ranked, values);

        // The rule is solved for the sum of squares in S², so that a sum can be abandoned once it is too large.
        double squaresPerLead = 2 * requirement.Indifference * observations * (firstStage - 1) / (H * H);
        List<int> survivors = [];
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            if (!IsBeaten(rank))
                survivors.Add(ranked[rank]);
        }

        return [.. survivors];

        bool IsBeaten(int rank)
        {
            double nearest = nearestSquares?[ranked[rank]] ?? 0;
            for (int rival = 0; rival < rank; rival++)
            {
                double lead = scores[rival] - scores[rank];
                double maxSquares = (lead + (requirement.Indifference / 2)) * squaresPerLead;

                // Leads fall along the ranking, so once one is too small even for the nearest rival, all the rest are.
                if (maxSquares < nearest)
                    return false;
                if (PairedStatistics.SquaredDistance(values[rank], values[rival], maxSquares) <= maxSquares)
                    return true;
            }

            return false;
        }
    }

    /// <summary>The observations still to come if the leads stay as they are.</summary>
    /// <param name="ranked">Survivors, best first.</param>
    public double WorkLeft(int[] ranked, Func<int, double> score, long observations)
    {
        int leader = ranked[0];
        double[] ofRivals = [.. ranked.Skip(1).Select(rival => Math.Max(0, TotalWhenDropped(rival) - observations))];

        // The leader goes on as long as its last rival.
        return ofRivals.Sum() + ofRivals.DefaultIfEmpty().Max();

        double TotalWhenDropped(int rival)
        {
            double delta = requirement.Indifference;
            double variance = PairedStatistics.Differences(firstStageValues(rival), firstStageValues(leader)).Variance;
            double lead = score(leader) - score(rival);
            return H * H * variance / (delta * ((2 * lead) + delta));
        }
    }

    private double[] CentredValues(int point) =>
        centredValues[point] ??= PairedStatistics.Centred(firstStageValues(point));

    private double[] NearestSquares(int[] contenders, double[][] values)
    {
        double[] nearest = [.. contenders.Select(_ => double.MaxValue)];
        for (int i = 0; i < contenders.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                // A sum past both points' nearest is of no use to either.
                double limit = nearest[i] > nearest[j] ? nearest[i] : nearest[j];
                double squares = PairedStatistics.SquaredDistance(values[i], values[j], limit);
                if (squares < nearest[i])
                    nearest[i] = squares;
                if (squares < nearest[j])
                    nearest[j] = squares;
            }
        }

        var byPoint = new double[pointCount];
        for (int i = 0; i < contenders.Length; i++)
            byPoint[contenders[i]] = nearest[i];
        return byPoint;
    }
}
