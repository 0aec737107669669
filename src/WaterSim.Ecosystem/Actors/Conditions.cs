using WaterSim.Core.Models;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Actors;

/// <summary>What every actor observes at the start of a step, on each path of a block.</summary>
internal sealed class Conditions(ConditionSlots slots, int maxPaths)
{
    private readonly double[] values = new double[maxPaths * slots.Count];
    private readonly int width = slots.Count;

    public int Step { get; set; }

    /// <summary>How many paths are in use.</summary>
    public int Paths { get; set; }

    /// <summary>Each path's parameters and streams, by which a fault is reported.</summary>
    public Replica[] Replicas { get; } = new Replica[maxPaths];

    /// <summary>A path's row of numbers, laid out by <see cref="ConditionSlots"/>.</summary>
    public Span<double> this[int path] => values.AsSpan(path * width, width);
}
