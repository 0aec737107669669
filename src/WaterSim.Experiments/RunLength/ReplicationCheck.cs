using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// What independent runs of equal length say of their mean's error, and of the length that they need.
/// </summary>
internal sealed class ReplicationCheck
{
    private readonly ReplicatedRuns runs;
    private readonly double errorScale;

    /// <param name="lastErrorScale">
    /// The <see cref="OwnErrorScale"/> of the check before; zero if there was none.
    /// </param>
    public ReplicationCheck(ReplicatedRuns runs, EstimationRequirement requirement, double lastErrorScale)
    {
        this.runs = runs;
        var precision = requirement.Precision;
        var means = runs.MomentsOf(requirement.Output);

        Years = runs.YearsOf(0);
        M = means.IsConstant ? 0 : Years * means.Variance;
        Quantile = Distributions.TwoSidedQuantile(precision.Confidence, runs.Count - 1);
        AllowedHalfWidth = precision.HalfWidthAround(means.Mean);
        IsDoubtful = FirstStageCheck.IsTooShort(means);

        errorScale = Math.Max(OwnErrorScale, lastErrorScale);
        RequiredYears = Math.Ceiling(precision.RequiredLength(errorScale, means.Mean) / runs.Count);
    }

    /// <summary>Of each run: Fishman's S.</summary>
    public long Years { get; }

    /// <summary>Eq. 10e, without the square root that is printed there.</summary>
    public double M { get; }

    /// <summary>Q.</summary>
    public double Quantile { get; }

    /// <summary>δ.</summary>
    public double AllowedHalfWidth { get; }

    /// <summary>Eq. 11a: the length that each run needs.</summary>
    public double RequiredYears { get; }

    /// <summary>Whether the runs' means are constant, or too skewed for a normal interval.</summary>
    public bool IsDoubtful { get; }

    /// <summary>Q² m, as this check alone estimates it.</summary>
    public double OwnErrorScale => Quantile * Quantile * M;

    /// <summary>The result, if the runs stop here.</summary>
    public Measurement Measure(ReplicationExtension extension, ExtensionCosts costs)
    {
        double halfWidth = Math.Sqrt(errorScale / Years / runs.Count);
        return new Measurement(runs.Outputs(), halfWidth, runs.TotalYears, M, Reached: Years >= RequiredYears)
        {
            Extension = extension,
            Costs = costs,
            IsDoubtful = IsDoubtful,
        };
    }
}
