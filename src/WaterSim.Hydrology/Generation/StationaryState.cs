using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Draws the sites' states from their joint stationary distribution, so that a trace has no start-up bias: Hipel and
/// McLeod's WASIM2 (Eqs. 9.4.2 and 9.4.6), with the state in place of their first values and innovations.
/// </summary>
internal sealed class StationaryState
{
    private readonly double[][] choleskyFactor;

    // Where each drawn number goes in the trace's state.
    private readonly int[] destinations;

    /// <param name="offsets">Where each site's state begins in the trace's.</param>
    /// <param name="sizes">How many of its entries are random.</param>
    /// <param name="covariance">Between two sites' states; null where they are independent.</param>
    public StationaryState(int[] offsets, int[] sizes, Func<int, int, double[][]?> covariance)
    {
        int[] firstRows = new int[sizes.Length + 1];
        for (int site = 0; site < sizes.Length; site++)
            firstRows[site + 1] = firstRows[site] + sizes[site];

        destinations = new int[firstRows[^1]];
        for (int site = 0; site < sizes.Length; site++)
        {
            for (int i = 0; i < sizes[site]; i++)
                destinations[firstRows[site] + i] = offsets[site] + i;
        }

        // Only the lower triangle is read.
        var joint = Matrices.Zero(destinations.Length, destinations.Length);
        for (int a = 0; a < sizes.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                var block = covariance(a, b) ?? [];
                for (int i = 0; i < block.Length; i++)
                    block[i].CopyTo(joint[firstRows[a] + i], firstRows[b]);
            }
        }

        choleskyFactor = Matrices.Cholesky(joint);
    }

    public void Draw(RandomStreams streams, Span<double> state)
    {
        Span<double> values = stackalloc double[destinations.Length];
        streams.Stream(FlowChannels.StationaryState).Normal(0, values);
        Matrices.MultiplyByLower(choleskyFactor, values);
        for (int i = 0; i < destinations.Length; i++)
            state[destinations[i]] = values[i];
    }
}
