using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>The statistics of some paths. Its size does not depend on how many they are.</summary>
/// <param name="Outputs">Over whole paths.</param>
/// <param name="Sketches">By year, and then by <see cref="EcosystemModel.Summarised"/>.</param>
[Stored("forecast-outlook")]
internal sealed record PathSummary(
    Moments[] Outputs,
    [property: JsonConverter(typeof(PackedDoubles))] double[] Sketches
) : Outcome
{
    public PathSummary Copy() => new([.. Outputs], [.. Sketches]);

    /// <summary>Takes in more paths. Rounding depends on the order, so add them in a fixed one.</summary>
    public void Add(PathSummary other)
    {
        double share = (double)other.Outputs[0].Count / (Outputs[0].Count + other.Outputs[0].Count);
        for (int at = 0; at < Sketches.Length; at += QuantileSketch.Size)
        {
            var sketch = at..(at + QuantileSketch.Size);
            QuantileSketch.Merge(Sketches.AsSpan(sketch), other.Sketches.AsSpan(sketch), share);
        }

        for (int i = 0; i < Outputs.Length; i++)
            Outputs[i] = Outputs[i].Merge(other.Outputs[i]);
    }
}
