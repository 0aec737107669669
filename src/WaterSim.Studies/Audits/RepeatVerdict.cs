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
    public const double Nearly = 1 - 1e-9;

    public RepeatVerdict(bool right)
        : this(right ? 1.0 : 0.0) { }

    /// <summary>Other figures to average over the repeats, by their names in the audit's result.</summary>
    public IReadOnlyList<(string Name, double Value)> Means { get; init; } = [];

    public static bool Covers(Interval interval, double value)
    {
        double rounding = 1e-9 * Math.Max(Math.Abs(interval.Low), Math.Abs(interval.High));
        return value >= interval.Low - rounding && value <= interval.High + rounding;
    }

    public static bool Covers(Estimate estimate, double value) =>
        Covers(
            new Interval(estimate.Mean - (estimate.HalfWidth ?? 0), estimate.Mean + (estimate.HalfWidth ?? 0)),
            value
        );

    /// <summary>The share of the alternatives whose interval for one output covers the truth.</summary>
    public static RepeatVerdict OfIntervals(
        Plan plan,
        IReadOnlyList<AlternativeResult> alternatives,
        int output,
        ReferenceMeans truth,
        double share = 1
    )
    {
        double[][] means = truth.At(
            [
                .. alternatives.Select(alternative =>
                    plan.Parameters.Names.Select(name => alternative.Parameters[name]).ToArray()
                ),
            ],
            share
        );
        string name = plan.Model.Info.Outputs[output].Name;
        return new(
            alternatives.Zip(means).Average(pair => Covers(pair.First.Outputs[name], pair.Second[output]) ? 1.0 : 0.0)
        );
    }
}
