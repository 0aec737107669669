using WaterSim.Core.Numerics;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Gathers a series' one-step errors together with those of a constant 1 put through the same filter,
/// from which the best mean follows by generalised least squares.
/// </summary>
internal struct PredictionErrors
{
    private const double Log2Pi = 1.8378770664093453;

    private double squares,
        products,
        constantSquares,
        logVariances;
    private int count;

    /// <param name="variance">The errors' variance, relative to the one being estimated.</param>
    public void Add(double error, double constantError, double variance)
    {
        if (variance != 1)
        {
            logVariances += PortableMath.Log(variance);
            (error, constantError) = (error / Math.Sqrt(variance), constantError / Math.Sqrt(variance));
        }

        squares += error * error;
        products += error * constantError;
        constantSquares += constantError * constantError;
        count++;
    }

    public readonly Likelihood Best(bool fitMean)
    {
        double mean = fitMean ? products / constantSquares : 0,
            variance = (squares - (mean * products)) / count;
        return new Likelihood(
            -((count * (Log2Pi + PortableMath.Log(variance) + 1)) + logVariances) / 2,
            mean,
            variance,
            count
        );
    }
}
