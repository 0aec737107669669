using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Regions;

/// <summary>A parameter that is free between two bounds.</summary>
/// <param name="Parameter">Its position among the model's parameters.</param>
internal sealed record DecisionVariable(int Parameter, double Min, double Max)
{
    [JsonIgnore]
    public double Range => Max - Min;

    /// <summary>A value as a share of the way from one bound to the other.</summary>
    public double ToUnit(double value) => (value - Min) / Range;

    /// <summary>The value at a share of that way. Rounding never takes it past a bound.</summary>
    public double FromUnit(double share) => VectorMath.Clip(Min + (share * Range), Min, Max);
}
