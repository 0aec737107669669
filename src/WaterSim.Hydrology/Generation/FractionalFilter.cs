using WaterSim.Core.Numerics;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Turns standard normal numbers, one at a time and without end, into fractional Gaussian noise of unit variance.
/// The autocovariance is a mixture of exponentials, here summed to about 1e-8 at every lag. On such a sum the Schur
/// recursion, which gives each value's exact distribution given all earlier ones, has a state of fixed size.
/// </summary>
internal sealed class FractionalFilter
{
    // Decay rates are evenly spaced in their logarithm. One more term at each end stands for all slower and all faster
    // rates.
    private const double SlowestLogRate = -32;
    private const double Spacing = 0.5;
    private const int Rates = 73;
    private const int Terms = Rates + 2;

    // The autocovariance at lag k is the sum of weight x decay^(k - 1) over the terms.
    private readonly double[] decay = new double[Terms];
    private readonly double[] weight = new double[Terms];

    // Each term's part of the next value's forecast, and of the Schur recursion's two sequences.
    private readonly double[] forecast = new double[Terms];
    private readonly double[] forward = new double[Terms];
    private readonly double[] backward = new double[Terms];
    private double variance;

    /// <param name="hurst">Strictly between 0 and 1.</param>
    public FractionalFilter(double hurst)
    {
        Hurst = hurst;
        for (int i = 1; i <= Rates; i++)
        {
            double logRate = SlowestLogRate + ((i - 1) * Spacing);
            double rate = PortableMath.Exp(logRate);
            decay[i] = PortableMath.Exp(-rate);
            double stepMean = MeanOverOneStep(rate, decay[i]);
            weight[i] = PortableMath.Exp((2 - (2 * hurst)) * logRate) * stepMean * stepMean;
        }

        // Beyond either end the weights fall geometrically. The slower terms never decay, and the faster do at once.
        decay[0] = 1;
        weight[0] = weight[1] / PortableMath.Expm1((2 - (2 * hurst)) * Spacing);
        decay[^1] = 0;
        weight[^1] = weight[Rates] / PortableMath.Expm1(2 * hurst * Spacing);

        double lagOneCorrelation = PortableMath.Pow(2, (2 * hurst) - 1) - 1;
        double scale = lagOneCorrelation / weight.Sum();
        for (int i = 0; i < Terms; i++)
            weight[i] *= scale;
        Reset();
    }

    public double Hurst { get; }

    /// <summary>Of the next value, given all earlier ones.</summary>
    public double Variance => variance;

    /// <summary>Forgets the past. The next value has the stationary distribution, so no warm-up is needed.</summary>
    public void Reset()
    {
        Array.Clear(forecast);
        weight.CopyTo(forward, 0);
        weight.CopyTo(backward, 0);
        variance = 1;
    }

    /// <summary>
    /// Takes a value as given, and returns the normal number that would have made it. A missing value counts as its
    /// forecast.
    /// </summary>
    public double Observe(double value)
    {
        double expected = 0;
        for (int i = 0; i < Terms; i++)
            expected += forecast[i];
        double normal = (value - expected) / Math.Sqrt(variance);
        Next(double.IsNaN(normal) ? 0 : normal);
        return normal;
    }

    /// <summary>The next value, made from a standard normal number.</summary>
    public double Next(double normal)
    {
        double expected = 0;
        double partialCovariance = 0;
        for (int i = 0; i < Terms; i++)
        {
            expected += forecast[i];
            partialCovariance += backward[i];
        }

        double sd = Math.Sqrt(variance);
        double scaledInnovation = normal / sd;
        double partialCorrelation = partialCovariance / variance;
        for (int i = 0; i < Terms; i++)
        {
            double gain = forward[i];
            double shifted = decay[i] * backward[i];
            forecast[i] = (decay[i] * forecast[i]) + (gain * scaledInnovation);
            forward[i] = gain - (partialCorrelation * shifted);
            backward[i] = shifted - (partialCorrelation * gain);
        }

        variance *= 1 - (partialCorrelation * partialCorrelation);
        return expected + (sd * normal);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(variance);
        for (int i = 0; i < Terms; i++)
        {
            writer.Write(forecast[i]);
            writer.Write(forward[i]);
            writer.Write(backward[i]);
        }
    }

    public void Restore(BinaryReader reader)
    {
        variance = reader.ReadDouble();
        for (int i = 0; i < Terms; i++)
        {
            forecast[i] = reader.ReadDouble();
            forward[i] = reader.ReadDouble();
            backward[i] = reader.ReadDouble();
        }
    }

    // Of exp(-rate t). A small rate takes the series, since the closed form would cancel.
    private static double MeanOverOneStep(double rate, double decayInOneStep) =>
        rate < 1e-4 ? 1 - (rate / 2) + (rate * rate / 6) : (1 - decayInOneStep) / rate;
}
