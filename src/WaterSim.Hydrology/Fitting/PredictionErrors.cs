using WaterSim.Core.Numerics;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Gathers a series' one-step errors together with those of a constant 1 put through the same filter,
/// from which the best mean follows by generalised least squares.
/// </summary>
internal struct PredictionErrors
{
    private const double Log2Pi = 1.8378770664093453;

    // Sums over the errors so far.
    private double squares;
    private double products;
    private double constantSquares;
    private double logVariances;
    private int count;

    /// <param name="variance">The errors' variance, relative to the one being estimated.</param>
    public void Add(double error, double constantError, double variance)
    {
        if (variance != 1)
        {
            logVariances += PortableMath.Log(variance);
            double sd = Math.Sqrt(variance);
            error /= sd;
            constantError /= sd;
        }

        squares += error * error;
        products += error * constantError;
        constantSquares += constantError * constantError;
        count++;
    }

    /// <param name="fitMean">False to take the mean as 0.</param>
    public readonly Likelihood MaximumLikelihood(bool fitMean)
    {
        double mean = fitMean ? products / constantSquares : 0;
        double variance = (squares - (mean * products)) / count;
        double log = -((count * (Log2Pi + PortableMath.Log(variance) + 1)) + logVariances) / 2;
        return new Likelihood(log, mean, variance, count);
    }
}
