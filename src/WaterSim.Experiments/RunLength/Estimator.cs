using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Runs one alternative until its mean is known well enough. After each round it estimates the error scale, Q² m, and
/// from that the length needed (see <see cref="Precision.RequiredLength"/>). It takes the larger of its last two
/// estimates, so that one low estimate cannot end the run.
/// </summary>
internal abstract class Estimator : StagedProcedure<Measurement>
{
    /// <summary>
    /// An early estimate of the length needed can be wild, so a round multiplies the length by this at most.
    /// </summary>
    protected const double MaxGrowth = 16;
}

/// <summary>What is asked of an estimator.</summary>
/// <param name="Output">The output whose mean is wanted, by its position.</param>
/// <param name="MaxYears">The work limit for one alternative.</param>
internal sealed record EstimationRequirement(int Output, Precision Precision, long MaxYears);
