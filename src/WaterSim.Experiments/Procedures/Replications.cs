using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Sampling;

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

    [JsonIgnore]
    public long Count => To - From;

    /// <summary>The first replications at a point, on the random numbers that all points with this key share.</summary>
    public static Replications OnCommonNumbers(double[] parameters, ulong key, long count) =>
        new(Alternative: 0, parameters, key, Common: true, From: 0, To: count);

    public override double StepsLeft(IModel model) => Count * model.Info.StepsEach();

    public Replica Replica(long replication) =>
        new(Parameters, new RandomStreams(Key, Alternative, replication, Common));

    /// <summary>The same replications as consecutive requests of at most <paramref name="size"/>.</summary>
    public IEnumerable<Replications> InPiecesOf(int size)
    {
        for (long start = From; start < To; start += size)
        {
            long end = Math.Min(To, start + size);
            yield return this with
            {
                From = start,
                To = end,
            };
        }
    }

    public Sample EmptySample(int outputs) => Sample.Empty(outputs, Keep);

    /// <summary>
    /// Adds the next replications' rows of outputs. Taken one by one and in order, so batch size cannot change a bit.
    /// </summary>
    public void Fold(Sample sample, ReadOnlySpan<double> observations)
    {
        int width = sample.Outputs.Length;
        for (int start = 0; start < observations.Length; start += width)
            sample.Add(observations.Slice(start, width), Keep);
    }
}
