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
    public const int MaxWarmUpSteps = 1 << 24;

    // Below this skew a gamma variable is normal to the last digits, and its arithmetic would cancel.
    private const double MinGammaSkew = 1e-4;

    private readonly Innovations[] sites;
    private readonly double[][][] choleskyFactors;
    private readonly JohnsonCurve?[] curves;

    /// <param name="correlations">None, one for all seasons, or one for each.</param>
    public InnovationGenerator(Innovations[] sites, double[][][] correlations)
    {
        this.sites = sites;
        choleskyFactors = Array.ConvertAll(correlations, Matrices.Cholesky);
        curves = Array.ConvertAll(sites, CurveOf);
        AreNormal = Array.TrueForAll(sites, site => site.Kind == InnovationKind.Normal);
    }

    public bool AreNormal { get; }

    /// <summary>Gives standard normal numbers, one for each site, the innovations' correlation.</summary>
    public void Correlate(Span<double> normals, int season = 0)
    {
        if (choleskyFactors.Length > 0)
            Matrices.MultiplyByLower(choleskyFactors[choleskyFactors.Length > 1 ? season : 0], normals);
    }

    /// <summary>
    /// Writes one step for each of <paramref name="seasons"/>, laid out as <see cref="IFlowTrace.Fill"/> does.
    /// </summary>
    /// <param name="first">The first step, which is negative before the trace begins.</param>
    public void Fill(RandomStreams streams, long first, Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        long position = MaxWarmUpSteps + first;
        int steps = seasons.Length;
        for (int site = 0; site < sites.Length; site++)
            streams.Stream(FlowChannels.InnovationsOf(site)).Normal(position, values.Slice(site * stride, steps));

        if (choleskyFactors.Length > 0)
            CorrelateSteps(values, stride, seasons);
        if (AreNormal)
            return;

        for (int site = 0; site < sites.Length; site++)
            Shape(site, streams, position, values.Slice(site * stride, steps));
    }

    // Null for a distribution that is not one of Johnson's.
    private static JohnsonCurve? CurveOf(Innovations site) =>
        site.Kind switch
        {
            InnovationKind.Lognormal => JohnsonCurve.Lognormal(site.Skew),
            InnovationKind.Johnson => JohnsonCurve.Matching(site.Skew, site.Kurtosis),
            _ => null,
        };

    // Hipel and McLeod's Section 9.8.3.
    private static void Resample(double[] residuals, RandomStream stream, long position, Span<double> values)
    {
        stream.Uniform(position, values);
        foreach (ref double value in values)
            value = residuals[(int)(value * residuals.Length)];
    }

    // Pearson's type III is a standardised gamma variable, mirrored for a negative skew.
    private static void ToPearson3(double skew, RandomStreams streams, int site, long position, Span<double> values)
    {
        double shape = 4 / (skew * skew);
        double sign = Math.Sign(skew);
        for (int t = 0; t < values.Length; t++)
        {
            double gamma = GammaSampler.Draw(shape, sign * values[t], streams, site, position + t);
            values[t] = sign * (gamma - shape) / Math.Sqrt(shape);
        }
    }

    private void CorrelateSteps(Span<double> values, int stride, ReadOnlySpan<int> seasons)
    {
        Span<double> step = stackalloc double[sites.Length];
        for (int t = 0; t < seasons.Length; t++)
        {
            for (int site = 0; site < step.Length; site++)
                step[site] = values[(site * stride) + t];
            Correlate(step, seasons[t]);
            for (int site = 0; site < step.Length; site++)
                values[(site * stride) + t] = step[site];
        }
    }

    // Replaces normal numbers with the site's own kind.
    private void Shape(int site, RandomStreams streams, long position, Span<double> values)
    {
        var innovations = sites[site];
        if (curves[site] is { } curve)
        {
            foreach (ref double value in values)
                value = curve.Apply(value);
        }
        else if (innovations.Kind == InnovationKind.Residuals)
        {
            Resample(innovations.Residuals, streams.Stream(FlowChannels.Resampling), position, values);
        }
        else if (innovations.Kind == InnovationKind.Pearson3 && Math.Abs(innovations.Skew) > MinGammaSkew)
        {
            ToPearson3(innovations.Skew, streams, site, position, values);
        }
    }
}
