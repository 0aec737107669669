using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Sampling;

/// <summary>The output to make large or small, by its position among the model's outputs.</summary>
internal readonly record struct Goal(int Output, bool Maximize)
{
    /// <summary>Multiplies the output into a score, of which more is better.</summary>
    [JsonIgnore]
    public int Sign => Maximize ? 1 : -1;

    /// <summary>The score, given the mean of every output.</summary>
    public double Score(double[] means) => Sign * means[Output];
}
