namespace WaterSim.Hydrology.Fitting;

/// <summary>A Gaussian likelihood at its best mean and variance.</summary>
/// <param name="Log">Its logarithm.</param>
internal readonly record struct Likelihood(double Log, double Mean, double Variance, int Observations);
