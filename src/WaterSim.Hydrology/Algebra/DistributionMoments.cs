namespace WaterSim.Hydrology.Algebra;

/// <summary>The first four moments of a distribution.</summary>
/// <param name="Kurtosis">3 for the normal distribution.</param>
internal readonly record struct DistributionMoments(double Mean, double Sd, double Skew, double Kurtosis);
