using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>Observations of one point: the moments of every output, and the values of a chosen few.</summary>
/// <param name="Outputs">One for each of the model's outputs.</param>
/// <param name="Kept">The values of each output in <see cref="Replications.Keep"/>.</param>
[Stored("sample")]
internal sealed record Sample(Moments[] Outputs, List<double>[] Kept) : Outcome
{
    public static Sample Empty(int outputs, int[] keep) =>
        new(new Moments[outputs], [.. keep.Select(_ => new List<double>())]);

    /// <summary>Each output's moments over two samples of one point together.</summary>
    public static Moments[] Merge(Moments[] earlier, Moments[] later) =>
        [.. earlier.Zip(later, (first, second) => first.Merge(second))];

    /// <summary>Adds one observation of every output.</summary>
    public void Add(ReadOnlySpan<double> row, int[] keep)
    {
        for (int i = 0; i < row.Length; i++)
            Outputs[i] = Outputs[i].Add(row[i]);
        for (int i = 0; i < keep.Length; i++)
            Kept[i].Add(row[keep[i]]);
    }

    public Sample Copy() => new([.. Outputs], [.. Kept.Select(values => values.ToList())]);
}
