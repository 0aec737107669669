using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Fitting;

/// <summary>The fitted parts of a <see cref="PeriodicModel"/>.</summary>
/// <param name="Correlations">Of the sites' innovations: one matrix a season, or none.</param>
internal sealed record PeriodicFit(PeriodicProcess[] Processes, double[][][] Correlations);
