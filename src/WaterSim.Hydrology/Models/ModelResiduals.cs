namespace WaterSim.Hydrology.Models;

/// <summary>A model's one-step errors on a record.</summary>
/// <param name="Coefficients">How many were fitted to whiten them.</param>
internal sealed record ModelResiduals(double[] Values, int Coefficients);
