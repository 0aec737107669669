namespace WaterSim.Core.Models;

/// <summary>One number that a model reports.</summary>
/// <param name="Name">As studies and results write it.</param>
/// <param name="Unit">For people, such as "hm3 a year"; null if unknown.</param>
/// <param name="IsPathwise">
/// True if it belongs to a whole path (a present value, a worst year), so that its values over short periods do not
/// average to it.
/// </param>
public sealed record Output(string Name, string? Unit = null, bool IsPathwise = false);
