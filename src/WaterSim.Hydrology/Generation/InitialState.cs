using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Draws the sites' states from their joint stationary distribution, so that a trace has no start-up bias (WASIM2).
/// </summary>
internal sealed class InitialState
{
    private readonly double[][] factor;
    private readonly int[] places;

    /// <param name="offsets">Where each site's state begins in the trace's.</param>
    /// <param name="sizes">How many of its entries are random.</param>
    /// <param name="covariance">Between two sites' states; null where they are independent.</param>
    public InitialState(int[] offsets, int[] sizes, Func<int, int, double[][]?> covariance)
    {
        int[] firsts = new int[sizes.Length + 1];
        for (int s = 0; s < sizes.Length; s++)
            firsts[s + 1] = firsts[s] + sizes[s];

        places = new int[firsts[^1]];
        var joint = Matrices.Zero(places.Length, places.Length);
        for (int s = 0; s < sizes.Length; s++)
        {
            for (int i = 0; i < sizes[s]; i++)
                places[firsts[s] + i] = offsets[s] + i;
            for (int other = 0; other <= s; other++)
            {
                var block = covariance(s, other) ?? [];
                for (int i = 0; i < block.Length; i++)
                    block[i].CopyTo(joint[firsts[s] + i], firsts[other]);
            }
        }

        factor = Matrices.Cholesky(joint);
    }

    public void Draw(RandomStreams streams, Span<double> state)
    {
        Span<double> values = stackalloc double[places.Length];
        streams.Stream(Channels.InitialState).Normal(0, values);
        Matrices.Mix(factor, values);
        for (int i = 0; i < places.Length; i++)
            state[places[i]] = values[i];
    }
}
