using System.Text.Json.Serialization;
using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Steers the price of risk until a search settles at one level of it. The price rises at once with the excess risk,
/// which bends the objective enough to reach straight stretches of a frontier. It also adds up past excesses, which
/// removes the excess in the end.
/// </summary>
/// <param name="Width">The excess that counts as large.</param>
/// <param name="FirstPrice">A guess at the cost of one unit of risk.</param>
internal sealed record RiskTarget(double Level, double Width, double FirstPrice)
{
    /// <summary>The places of the cost and the risk among the goals of such a search.</summary>
    public const int CostGoal = 0;
    public const int RiskGoal = 1;

    private const double WeightOfNewExcess = 0.1;
    private const double LearningRate = 0.03;
    private const double MaxExcess = 3;
    private const double MaxLogFactor = 12;

    /// <summary>The recent risk less the level, in widths.</summary>
    public double Excess { get; init; }

    /// <summary>The logarithm of the factor by which past excesses have changed the first price.</summary>
    public double LogFactor { get; init; }

    [JsonIgnore]
    public double Price => FirstPrice * PortableMath.Exp(LogFactor + BoundedExcess);

    private double BoundedExcess => Math.Clamp(Excess, -MaxExcess, MaxExcess);

    /// <summary>After an epoch with this mean risk.</summary>
    public RiskTarget After(double risk)
    {
        double newExcess = (risk - Level) / Width;
        return this with
        {
            Excess = Excess + (WeightOfNewExcess * (newExcess - Excess)),
            LogFactor = Math.Clamp(LogFactor + (LearningRate * BoundedExcess), -MaxLogFactor, MaxLogFactor),
        };
    }
}
