using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Models;

/// <summary>A model's coefficients, with R's signs.</summary>
/// <param name="Values">AR, MA, seasonal AR and seasonal MA, in that order.</param>
/// <param name="Period">Steps in a year.</param>
internal sealed record ArmaTerms(ArmaOrder Order, double[] Values, int Period)
{
    public double[] Ar => Values[..Order.P];

    public double[] Ma => Values[Order.P..(Order.P + Order.Q)];

    public double[] SeasonalAr => Values[(Order.P + Order.Q)..^Order.SeasonalQ];

    public double[] SeasonalMa => Values[^Order.SeasonalQ..];

    /// <summary>Makes the stationary part from innovations.</summary>
    public ArmaFilter Filter() =>
        new(
            Polynomials.Multiply(Ar, SeasonalAr, Period),
            Polynomials.Negate(Polynomials.Multiply(Polynomials.Negate(Ma), Polynomials.Negate(SeasonalMa), Period))
        );

    /// <summary>Sums the stationary part up; whitening by it takes differences.</summary>
    public ArmaFilter Integrator() => new(Polynomials.Differencing(Order.D, Order.SeasonalD, Period), []);

    /// <summary>
    /// The differences of a series, which are fewer than its values. One that needs a missing value is missing.
    /// </summary>
    public double[] Differences(double[] series)
    {
        double[] weights = Polynomials.Differencing(Order.D, Order.SeasonalD, Period);
        double[] differences = series[Math.Min(weights.Length, series.Length)..];
        for (int lag = 1; lag <= weights.Length; lag++)
        {
            for (int t = 0; weights[lag - 1] != 0 && t < differences.Length; t++)
                differences[t] -= weights[lag - 1] * series[t + weights.Length - lag];
        }

        return differences;
    }

    public bool IsStationary(double radius = 1) =>
        Polynomials.IsStationary(Ar, radius) && Polynomials.IsStationary(SeasonalAr, radius);

    public bool IsInvertible(double radius = 1) =>
        Polynomials.IsStationary(Polynomials.Negate(Ma), radius)
        && Polynomials.IsStationary(Polynomials.Negate(SeasonalMa), radius);
}
