using WaterSim.Core.Numerics;
using WaterSim.Core.Random;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables". It is exact, where Hipel and McLeod's
/// Eq. 9.2.10 is an approximation.
/// </summary>
internal static class GammaSampler
{
    private const int MaxProposals = 64;

    /// <summary>A gamma variable of scale 1, for one step of one site.</summary>
    /// <param name="normal">
    /// The first proposal. It is nearly always taken, and so passes its correlation with other sites on.
    /// </param>
    public static double Draw(double shape, double normal, RandomStreams streams, int site, long position)
    {
        if (shape >= 1)
            return DrawByRejection(shape, normal, streams, site, position);

        // A smaller shape is raised by 1, and brought back by a power of a uniform number.
        double uniform = streams.Stream(FlowChannels.GammaOf(site, draw: 0)).Uniform(position);
        return DrawByRejection(shape + 1, normal, streams, site, position) * PortableMath.Pow(uniform, 1 / shape);
    }

    // The paper's d, c, x, v and u. Odd draws are uniform and even ones normal.
    private static double DrawByRejection(double shape, double x, RandomStreams streams, int site, long position)
    {
        double d = shape - (1.0 / 3);
        double c = 1 / Math.Sqrt(9 * d);
        double v = 1;
        for (int draw = 1; draw < 2 * MaxProposals; draw += 2)
        {
            double root = 1 + (c * x);
            v = root * root * root;
            double u = streams.Stream(FlowChannels.GammaOf(site, draw)).Uniform(position);
            if (root > 0 && PortableMath.Log(u) < (x * x / 2) + (d * (1 - v + PortableMath.Log(v))))
                break;
            x = streams.Stream(FlowChannels.GammaOf(site, draw + 1)).Normal(position);
        }

        return d * v;
    }
}
