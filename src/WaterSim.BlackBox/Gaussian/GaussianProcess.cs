using WaterSim.Core.Input;

namespace WaterSim.BlackBox.Gaussian;

/// <summary>The gaussian model's numbers for one set of parameter values.</summary>
internal readonly record struct GaussianProcess(
    double Mean,
    double Deviation,
    double Lag1,
    double Hurst,
    double CrossCorrelation
)
{
    /// <summary>The Hurst coefficient of independent years.</summary>
    public const double NoMemory = 0.5;

    /// <summary>The reader checks the alternatives, but a search can reach any point.</summary>
    /// <exception cref="InputException">A number is out of range.</exception>
    public void RequireValid()
    {
        if (!double.IsFinite(Mean))
            throw OutOfRange("mean", Mean, "a finite number");
        if (Deviation is not (>= 0 and <= 1e100))
            throw OutOfRange("sd", Deviation, "from 0 to 1e100");
        if (Lag1 is not (> -1 and < 1))
            throw OutOfRange("lag1", Lag1, "above -1 and below 1");
        if (Hurst is not (> 0 and < 1))
            throw OutOfRange("hurst", Hurst, "above 0 and below 1");
        if (CrossCorrelation is not (>= 0 and <= 1))
            throw OutOfRange("cross_correlation", CrossCorrelation, "from 0 to 1");
    }

    private static InputException OutOfRange(string key, double value, string range) =>
        new(null, $"The model's \"{key}\" came out as {value}.", $"It must be {range}.");
}
