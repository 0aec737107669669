using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Draws all sites' innovations, with mean 0 and variance 1. Correlated normal numbers come first, and are then given
/// each site's shape.
/// </summary>
internal sealed class InnovationGenerator
{
    /// <summary>How far before its first step a trace may draw.</summary>
    public const int MaxEarlier = 1 << 24;

    // Below this skew a gamma variable is normal to the last digits, and its arithmetic would cancel.
    private const double LeastSkew = 1e-4;

    private readonly Innovations[] sites;
    private readonly double[][][] factors;
    private readonly JohnsonCurve?[] curves;

    /// <param name="correlations">None, one for all seasons, or one for each.</param>
    public InnovationGenerator(Innovations[] sites, double[][][] correlations)
    {
        this.sites = sites;
        factors = Array.ConvertAll(correlations, Matrices.Cholesky);
        curves = Array.ConvertAll(sites, site => site.Kind switch
            {
                InnovationKind.Lognormal => JohnsonCurve.Lognormal(site.Skew),
                InnovationKind.Johnson => JohnsonCurve.Matching(site.Skew, site.Kurtosis),
                _ => null,
            });
        AreNormal = Array.TrueForAll(sites, site => site.Kind == InnovationKind.Normal);
    }

    public bool AreNormal { get; }

    /// <summary>Gives one standard normal number a site the innovations' correlation.</summary>
    public void Correlate(Span<double> normals, int season = 0)
    {
        if (factors.Length > 0)
            Matrices.Mix(factors[factors.Length > 1 ? season : 0], normals);
    }

    /// <param name="first">The first step, which is negative before the trace begins.</param>
    public void Fill(RandomStreams streams, long first, Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        long position = MaxEarlier + first;
        for (int s = 0; s < sites.Length; s++)
            streams.Stream(Channels.InnovationsOf(s)).Normal(position, values.Slice(s * stride, seasons.Length));
        if (factors.Length > 0)
            CorrelateSteps(values, stride, seasons);
        for (int s = 0; !AreNormal && s < sites.Length; s++)
            Shape(s, streams, position, values.Slice(s * stride, seasons.Length));
    }

    private static void Resample(double[] residuals, RandomStream stream, long position, Span<double> values)
    {
        stream.Uniform(position, values);
        foreach (ref double value in values)
            value = residuals[(int)(value * residuals.Length)];
    }

    // Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables", which is exact.
    // The first proposal is the correlated normal number, and is nearly always taken.
    private static double Gamma(double shape, double normal, RandomStreams streams, int site, long position)
    {
        const int MaxDraws = 128;
        double d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3),
            c = 1 / Math.Sqrt(9 * d),
            cube = 1;
        for (int draw = 1; draw < MaxDraws; draw += 2)
        {
            double root = 1 + (c * normal),
                uniform = streams.Stream(Channels.GammaOf(site, draw)).Uniform(position);
            cube = root * root * root;
            if (
                root > 0
                && PortableMath.Log(uniform) < (normal * normal / 2) + (d * (1 - cube + PortableMath.Log(cube)))
            )
                break;
            normal = streams.Stream(Channels.GammaOf(site, draw + 1)).Normal(position);
        }

        return shape < 1
            ? d * cube * PortableMath.Pow(streams.Stream(Channels.GammaOf(site, 0)).Uniform(position), 1 / shape)
            : d * cube;
    }

    private void CorrelateSteps(Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        Span<double> step = stackalloc double[sites.Length];
        for (int t = 0; t < seasons.Length; t++)
        {
            for (int s = 0; s < step.Length; s++)
                step[s] = values[(s * stride) + t];
            Correlate(step, seasons[t]);
            for (int s = 0; s < step.Length; s++)
                values[(s * stride) + t] = step[s];
        }
    }

    private void Shape(int site, RandomStreams streams, long position, Span<double> values)
    {
        var innovations = sites[site];
        if (curves[site] is { } curve)
        {
            foreach (ref double value in values)
                value = curve.Of(value);
        }
        else if (innovations.Kind == InnovationKind.Residuals)
        {
            Resample(innovations.Residuals, streams.Stream(Channels.Resampling), position, values);
        }
        else if (innovations.Kind == InnovationKind.Pearson3 && Math.Abs(innovations.Skew) > LeastSkew)
        {
            double shape = 4 / (innovations.Skew * innovations.Skew),
                sign = Math.Sign(innovations.Skew);
            for (int t = 0; t < values.Length; t++)
                values[t] =
                    sign * (Gamma(shape, sign * values[t], streams, site, position + t) - shape) / Math.Sqrt(shape);
        }
    }
}
