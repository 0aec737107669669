using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// A flow as a function of its normal score, expanded in Hermite polynomials. The covariance of two flows is then
/// a power series in their scores' correlation (Mehler's formula), which makes Nataf's correction cheap.
/// </summary>
internal sealed class HermiteSeries
{
    private const int Terms = 32;
    private const double Strongest = 0.995;

    private readonly double[] coefficients = new double[Terms];

    /// <param name="flows">At the points of <see cref="NormalGrid"/>.</param>
    public HermiteSeries(double[] flows)
    {
        double[] roots = [.. Enumerable.Range(0, Terms + 1).Select(k => Math.Sqrt(k))];
        for (int i = 0; i < flows.Length; i++)
        {
            double z = NormalGrid.Points[i],
                earlier = 0,
                polynomial = 1;
            for (int k = 0; k < Terms; k++)
            {
                (earlier, polynomial) = (polynomial, ((z * polynomial) - (roots[k] * earlier)) / roots[k + 1]);
                coefficients[k] += NormalGrid.Weights[i] * flows[i] * polynomial;
            }
        }

        Sd = NormalGrid.Moments(flows).Sd;
    }

    public double Sd { get; }

    public double Covariance(HermiteSeries other, double scoreCorrelation)
    {
        double sum = 0;
        for (int k = Terms - 1; k >= 0; k--)
            sum = (sum + (coefficients[k] * other.coefficients[k])) * scoreCorrelation;
        return sum;
    }

    /// <summary>
    /// The correlation of scores that gives two flows the correlation asked for, or comes nearest to it.
    /// </summary>
    public double ScoreCorrelation(HermiteSeries other, double flowCorrelation)
    {
        const int Halvings = 24;
        return double.IsNaN(flowCorrelation)
            ? 0
            : Roots.Bisect(
                rho => Covariance(other, rho) - (flowCorrelation * Sd * other.Sd),
                -Strongest,
                Strongest,
                Halvings
            );
    }
}
