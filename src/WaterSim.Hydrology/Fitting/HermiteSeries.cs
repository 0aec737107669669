using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// A flow as a function of its normal score, expanded in Hermite polynomials. The covariance of two flows is then
/// a power series in their scores' correlation (Mehler's formula), which makes Nataf's correction cheap.
/// </summary>
internal sealed class HermiteSeries
{
    private const int Terms = 32;
    private const double MaxScoreCorrelation = 0.995;

    // Of the orthonormal polynomials from degree 1 on. The constant adds nothing to a covariance.
    private readonly double[] coefficients = new double[Terms];

    /// <param name="flows">At the points of <see cref="NormalGrid"/>.</param>
    public HermiteSeries(double[] flows)
    {
        // The grid's error would let a part of a large mean into every term.
        var moments = NormalGrid.Moments(flows);
        double[] squareRoots = [.. Enumerable.Range(0, Terms + 1).Select(k => Math.Sqrt(k))];
        for (int i = 0; i < flows.Length; i++)
        {
            double z = NormalGrid.Points[i];
            double previous = 0;
            double current = 1;
            for (int k = 0; k < Terms; k++)
            {
                double next = ((z * current) - (squareRoots[k] * previous)) / squareRoots[k + 1];
                coefficients[k] += NormalGrid.Weights[i] * (flows[i] - moments.Mean) * next;
                previous = current;
                current = next;
            }
        }

        Sd = moments.Sd;
    }

    /// <summary>Of the flow.</summary>
    public double Sd { get; }

    /// <summary>Of this flow with another.</summary>
    public double Covariance(HermiteSeries other, double scoreCorrelation)
    {
        double sum = 0;
        for (int k = Terms - 1; k >= 0; k--)
            sum = (sum + (coefficients[k] * other.coefficients[k])) * scoreCorrelation;
        return sum;
    }

    /// <summary>
    /// Nataf's correction: the correlation of scores that gives two flows the correlation asked for, or comes nearest
    /// to it.
    /// </summary>
    public double ScoreCorrelation(HermiteSeries other, double flowCorrelation)
    {
        const int Halvings = 24;
        if (double.IsNaN(flowCorrelation))
            return 0;

        double wanted = flowCorrelation * Sd * other.Sd;
        double Excess(double scoreCorrelation) => Covariance(other, scoreCorrelation) - wanted;

        return UnivariateSearch.Root(Excess, -MaxScoreCorrelation, MaxScoreCorrelation, Halvings);
    }
}
