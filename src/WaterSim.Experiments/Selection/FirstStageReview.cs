using System.Runtime.InteropServices;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Judges, for <see cref="AutoSelector"/>, whether a first stage can be trusted yet. It doubles the stage for the
/// points that could still be the best, and lets the rest fall behind.
/// </summary>
internal sealed class FirstStageReview
{
    private readonly SelectionSamples samples;
    private readonly EliminationRule rule;

    // Best first.
    private readonly int[] survivors;

    public FirstStageReview(SelectionSamples samples)
    {
        this.samples = samples;
        Length = samples.Sampler.Totals.Max();
        Contenders = [.. samples.Points.Where(point => samples.Sampler.Count(point) == Length)];
        rule = new EliminationRule(samples.FirstStageValues, samples.PointCount, Length, samples.Requirement);
        survivors = rule.Survivors(Contenders, samples.Score, Length);
    }

    /// <summary>The length of the longest first stage.</summary>
    public long Length { get; }

    /// <summary>The points whose first stage has that length.</summary>
    public int[] Contenders { get; }

    private int Leader => survivors[0];

    /// <summary>Raises the totals of the points that need more observations.</summary>
    /// <returns>False if none does, or the limits allow no more.</returns>
    public bool TryLengthen()
    {
        var tooShort = survivors.Where(point => FirstStageCheck.IsTooShort(samples.Objective(point)));
        int[] unsettled = [.. Contenders.Where(MayHideGains).Union(tooShort)];
        if (unsettled.Length > 0 && TryRaise([.. survivors.Union(unsettled)], 2 * Length))
            return true;

        var dropped = samples.Points.Where(point => samples.Sampler.Count(point) < Length);
        int[] recalled = [.. dropped.Where(WasDroppedOnLuck)];
        return recalled.Length > 0 && TryRaise(recalled, Length);
    }

    /// <summary>The observations that Kim and Nelson's procedure should need from here.</summary>
    public double SequentialWorkLeft() => rule.WorkLeft(survivors, samples.Score, Length);

    // Unseen bad luck cannot rescue a loser, but unseen good luck can, and so can an event that tells it from the
    // leader.
    private bool MayHideGains(int point)
    {
        var objective = samples.Objective(point);
        bool mayHaveGoodTail = objective.IsConstant || samples.Goal.Sign * objective.Skewness > 0;
        if (mayHaveGoodTail && FirstStageCheck.IsTooShort(objective))
            return true;

        return point != Leader
            && objective.Count < FirstStageCheck.MinCountToCallConstant
            && samples.FirstStageDifferences(point, Leader).IsConstant;
    }

    // The leader beat this point on observations far calmer than it has since proved to be, and its longer record is
    // not clearly better.
    private bool WasDroppedOnLuck(int point)
    {
        const double CalmShareOfVariance = 0.25;
        const double StandardErrors = 3;

        int compared = samples.FirstStageValues(point).Count;
        var leaderThen = Moments.Of(CollectionsMarshal.AsSpan(samples.FirstStageValues(Leader))[..compared]);
        var leaderNow = samples.Objective(Leader);
        bool wasCalm = leaderThen.Variance < CalmShareOfVariance * leaderNow.Variance;

        double lead = samples.Score(Leader) - samples.Score(point);
        return wasCalm && lead < StandardErrors * Distributions.ErrorOfDifference(leaderNow, samples.Objective(point));
    }

    private bool TryRaise(int[] points, long total)
    {
        var sampler = samples.Sampler;
        long observationsAfter = sampler.Observations + points.Sum(point => total - sampler.Count(point));
        long maxObservations = Math.Min(Selector.MaxKeptValues, samples.Requirement.MaxObservations);
        if (total > FirstStageCheck.MaxCount || observationsAfter > maxObservations)
            return false;

        foreach (int point in points)
            sampler.Totals[point] = total;
        return true;
    }
}
