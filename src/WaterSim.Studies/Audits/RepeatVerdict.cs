using WaterSim.Experiments.Inference;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Audits;

/// <summary>How one repeat of an audit did.</summary>
/// <param name="Right">From 0 to 1: the share of its claims that were true.</param>
internal sealed record RepeatVerdict(double Right)
{
    /// <summary>
    /// Just under 1. An alternative exactly one indifference behind counts as wrong, whatever the rounding.
    /// </summary>
    public const double JustUnderOne = 1 - RelativeRounding;

    private const double RelativeRounding = 1e-9;

    public RepeatVerdict(bool right)
        : this(right ? 1.0 : 0.0) { }

    /// <summary>Other figures to average over the repeats, by their names in the audit's result.</summary>
    public IReadOnlyList<(string Name, double Value)> Means { get; init; } = [];

    public static bool Covers(Interval interval, double value)
    {
        double rounding = RelativeRounding * Math.Max(Math.Abs(interval.Low), Math.Abs(interval.High));
        return value >= interval.Low - rounding && value <= interval.High + rounding;
    }

    public static bool Covers(Estimate estimate, double value)
    {
        double halfWidth = estimate.HalfWidth ?? 0;
        return Covers(new Interval(estimate.Mean - halfWidth, estimate.Mean + halfWidth), value);
    }

    /// <summary>The share of the alternatives whose interval for one output covers its true mean.</summary>
    /// <param name="share">Of the reference run's usual replications.</param>
    public static RepeatVerdict OfIntervals(
        Plan plan,
        IReadOnlyList<AlternativeResult> alternatives,
        int output,
        ReferenceMeans reference,
        double share = 1
    )
    {
        double[][] trueMeans = reference.At([.. alternatives.Select(PointOf)], share);
        string name = plan.Model.Info.Outputs[output].Name;
        var covered = alternatives.Where((alternative, i) => Covers(alternative.Outputs[name], trueMeans[i][output]));
        return new RepeatVerdict((double)covered.Count() / alternatives.Count);

        double[] PointOf(AlternativeResult alternative) =>
            [.. plan.Parameters.Names.Select(parameter => alternative.Parameters[parameter])];
    }
}
