using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Models;

/// <summary>The coefficients of a seasonal ARIMA process, with R's signs.</summary>
/// <param name="Values">AR, MA, seasonal AR and seasonal MA, in that order.</param>
/// <param name="Period">Steps in a year.</param>
internal sealed record ArmaCoefficients(ArmaOrder Order, double[] Values, int Period)
{
    public double[] Ar => Values[..Order.P];

    public double[] Ma => Values[Order.P..(Order.P + Order.Q)];

    public double[] SeasonalAr => Values[(Order.P + Order.Q)..^Order.SeasonalQ];

    public double[] SeasonalMa => Values[^Order.SeasonalQ..];

    /// <summary>Makes the stationary part from innovations.</summary>
    public ArmaFilter Filter()
    {
        double[] ar = LagPolynomials.Multiply(Ar, SeasonalAr, Period);
        double[] negatedMa = LagPolynomials.Multiply(
            LagPolynomials.Negate(Ma),
            LagPolynomials.Negate(SeasonalMa),
            Period
        );
        return new ArmaFilter(ar, LagPolynomials.Negate(negatedMa));
    }

    /// <summary>
    /// Sums the stationary part up, as in Hipel and McLeod's Eq. 9.5.2. Whitening by it takes differences.
    /// </summary>
    public ArmaFilter Integrator() => new(ar: Differencing(), ma: []);

    /// <summary>
    /// The differences of a series (Eq. 9.5.1), which are fewer than its values. One that needs a missing value is
    /// missing.
    /// </summary>
    public double[] Differences(double[] series)
    {
        double[] weights = Differencing();
        int lost = weights.Length;
        double[] differences = series[Math.Min(lost, series.Length)..];
        for (int lag = 1; lag <= lost; lag++)
        {
            double weight = weights[lag - 1];
            if (weight == 0)
                continue;
            for (int t = 0; t < differences.Length; t++)
                differences[t] -= weight * series[t + lost - lag];
        }

        return differences;
    }

    /// <param name="radius">Every root must lie further than this from 0.</param>
    public bool IsStationary(double radius = 1) =>
        LagPolynomials.IsStationary(Ar, radius) && LagPolynomials.IsStationary(SeasonalAr, radius);

    /// <param name="radius">Every root must lie further than this from 0.</param>
    public bool IsInvertible(double radius = 1) =>
        LagPolynomials.IsStationary(LagPolynomials.Negate(Ma), radius)
        && LagPolynomials.IsStationary(LagPolynomials.Negate(SeasonalMa), radius);

    private double[] Differencing() => LagPolynomials.Differencing(Order.D, Order.SeasonalD, Period);
}
