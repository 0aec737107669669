namespace WaterSim.BlackBox.Gaussian;

/// <summary>The model's numbers for one set of parameter values.</summary>
internal readonly record struct GaussianProcess(
    double Mean,
    double Deviation,
    double Lag1,
    double Hurst,
    double CrossCorrelation
)
{
    public const double NoMemory = 0.5;

    /// <summary>The first number that is out of range, by its key in a study; null if all are sound.</summary>
    public (string Key, double Value, string Range)? Fault =>
        this switch
        {
            _ when !double.IsFinite(Mean) => ("mean", Mean, "a finite number"),
            { Deviation: not (>= 0 and <= 1e100) } => ("sd", Deviation, "from 0 to 1e100"),
            { Lag1: not (> -1 and < 1) } => ("lag1", Lag1, "above -1 and below 1"),
            { Hurst: not (> 0 and < 1) } => ("hurst", Hurst, "above 0 and below 1"),
            { CrossCorrelation: not (>= 0 and <= 1) } => ("cross_correlation", CrossCorrelation, "from 0 to 1"),
            _ => null,
        };
}
