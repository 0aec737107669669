using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// Replications <paramref name="From"/> up to but not including <paramref name="To"/> at one point. The outcome is a
/// <see cref="Sample"/>.
/// </summary>
/// <param name="Alternative">
/// The point's part of the random address. Under independent streams, different points need different numbers.
/// </param>
/// <param name="Key">From <see cref="Seeds.Derive"/>.</param>
/// <param name="Common">Whether to use common random numbers.</param>
internal sealed record Replications(int Alternative, double[] Parameters, ulong Key, bool Common, long From, long To)
    : Work
{
    /// <summary>
    /// Outputs whose every value the procedure needs. Keep such requests short: the rest take constant memory.
    /// </summary>
    public int[] Keep { get; init; } = [];

    public override double StepsLeft(IModel model) => (double)(To - From) * (model.Info.WarmupSteps + model.Info.Steps);

    public Replica Replica(long replication) =>
        new(Parameters, new RandomStreams(Key, Alternative, replication, Common));

    public Sample EmptySample(int outputs) => new(new Moments[outputs], [.. Keep.Select(_ => new List<double>())]);

    /// <summary>
    /// Adds the next replications' rows of outputs. Taken one by one and in order, so batch size cannot change a bit.
    /// </summary>
    public void Fold(Sample sample, ReadOnlySpan<double> observations)
    {
        int width = sample.Outputs.Length;
        for (; !observations.IsEmpty; observations = observations[width..])
            sample.Add(observations[..width], Keep);
    }
}

/// <param name="Outputs">One for each of the model's outputs.</param>
/// <param name="Kept">The values of each output in <see cref="Replications.Keep"/>.</param>
[Stored("sample")]
internal sealed record Sample(Moments[] Outputs, List<double>[] Kept) : Outcome
{
    public void Add(ReadOnlySpan<double> row, int[] keep)
    {
        for (int i = 0; i < row.Length; i++)
            Outputs[i] = Outputs[i].Add(row[i]);
        for (int i = 0; i < keep.Length; i++)
            Kept[i].Add(row[keep[i]]);
    }

    public Sample Copy() => new([.. Outputs], [.. Kept.Select(values => values.ToList())]);
}
