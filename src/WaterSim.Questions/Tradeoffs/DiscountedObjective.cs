using WaterSim.Questions.Keys;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>One of a trade-off's objectives, as the study states it.</summary>
/// <param name="DiscountRate">Null if its annual mean is not discounted.</param>
internal sealed record DiscountedObjective(Objective Objective, double? DiscountRate);
