using System.Text.Json.Serialization;
using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Steers the price of risk until a search settles at one level of it. The price rises at once with the excess, which
/// bends the objective enough to reach straight stretches of a frontier, and also remembers it, which removes the
/// excess in the end.
/// </summary>
/// <param name="Width">The excess that counts as large.</param>
/// <param name="FirstPrice">A guess at the cost of one unit of risk.</param>
internal sealed record RiskTarget(double Level, double Width, double FirstPrice)
{
    private const double Smoothing = 0.1,
        Learning = 0.03,
        LargestExcess = 3,
        WidestLog = 12;

    /// <summary>The recent risk less the level, in widths.</summary>
    public double Excess { get; init; }

    public double LogFactor { get; init; }

    [JsonIgnore]
    public double Price => FirstPrice * PortableMath.Exp(LogFactor + Bounded);

    private double Bounded => Math.Clamp(Excess, -LargestExcess, LargestExcess);

    /// <summary>After an epoch with this mean risk.</summary>
    public RiskTarget After(double risk) =>
        this with
        {
            Excess = Excess + (Smoothing * (((risk - Level) / Width) - Excess)),
            LogFactor = Math.Clamp(LogFactor + (Learning * Bounded), -WidestLog, WidestLog),
        };
}
