using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>Kim and Nelson's rule for dropping alternatives, from the variances of their first-stage differences.</summary>
/// <param name="firstStage">A point's values. All that are compared have <paramref name="size"/> of them.</param>
internal sealed class Elimination(Func<int, List<double>> firstStage, int points, long size, Promise promise)
{
    private readonly double[]?[] centred = new double[points][];

    public double H { get; } = SelectionConstants.Of(SelectionMethod.KimNelson, points, size, promise.Probability);

    /// <summary>Those that no other leads by enough, best first. Exact ties go to the earlier point, so identical alternatives end cleanly.</summary>
    /// <param name="score">A point's mean over <paramref name="observations"/> observations; more is better.</param>
    public int[] Survivors(IEnumerable<int> contenders, Func<int, double> score, long observations)
    {
        int[] ranked = [.. contenders.OrderByDescending(score).ThenBy(i => i)];
        double[] scores = [.. ranked.Select(score)];
        double[][] values = [.. ranked.Select(i => centred[i] ??= Paired.Centre(firstStage(i)))];

        // The published rule, lead > h² S² / (2 δ r) - δ / 2, solved for the sum of squares in S².
        double squaresPerLead = 2 * promise.Indifference * observations * (size - 1) / (H * H);
        List<int> survivors = [];
        for (int i = 0; i < ranked.Length; i++)
        {
            int rival = 0;
            while (rival < i && !Paired.AreWithin(values[i], values[rival], (scores[rival] - scores[i] + (promise.Indifference / 2)) * squaresPerLead))
                rival++;
            if (rival == i)
                survivors.Add(ranked[i]);
        }

        return [.. survivors];
    }

    /// <summary>The observations still to come if the leads stay as they are.</summary>
    /// <param name="ranked">Survivors, best first.</param>
    public double WorkLeft(int[] ranked, Func<int, double> score, long observations)
    {
        double[] more = [.. ranked.Skip(1).Select(i => Math.Max(0, Lifetime(i) - observations))];
        return more.Sum() + more.DefaultIfEmpty().Max();

        double Lifetime(int i) => H * H * Paired.Differences(firstStage(i), firstStage(ranked[0])).Variance
            / (promise.Indifference * ((2 * (score(ranked[0]) - score(i))) + promise.Indifference));
    }
}
