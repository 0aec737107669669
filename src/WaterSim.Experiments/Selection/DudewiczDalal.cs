using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Dudewicz and Dalal's procedure, with the weighted means that its guarantee needs. Alternatives must be independent.
/// </summary>
[Stored("dudewicz-dalal")]
internal sealed class DudewiczDalal : TwoStageSelector
{
    protected override SelectionMethod Method => SelectionMethod.DudewiczDalal;

    protected override int LeastTotal => Requirement.FirstStage + 1;

    /// <summary>
    /// The weight of the first stage's mean that gives the estimate a variance of exactly (indifference / h)² σ² / S².
    /// It may exceed 1.
    /// </summary>
    /// <param name="needed">h² S² / indifference², before any rounding.</param>
    public static double Weight(double firstStage, double total, double needed) =>
        firstStage
        / total
        * (1 + Math.Sqrt(Math.Max(0, 1 - (total / firstStage * (1 - ((total - firstStage) / needed))))));

    protected override double Estimate(int point)
    {
        var (first, all) = (FirstStage![point], Objective(point));
        double needed = H * H * first.Variance / Indifference / Indifference;
        if (needed == 0 || all.Count == first.Count || first.IsConstant)
            return all.Mean;

        double second = all.Mean + ((all.Mean - first.Mean) * first.Count / (all.Count - first.Count));
        return second + (Weight(first.Count, all.Count, needed) * (first.Mean - second));
    }

    protected override Decision Decide() => base.Decide() with { WeightedMeans = [.. All.Select(Estimate)] };
}
