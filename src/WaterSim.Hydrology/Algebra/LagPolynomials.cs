namespace WaterSim.Hydrology.Algebra;

/// <summary>
/// Polynomials 1 - c1 B - c2 B^2 - ... in the lag operator B, each given by its coefficients c.
/// </summary>
internal static class LagPolynomials
{
    /// <summary>The product of a polynomial in B and one in B^period.</summary>
    public static double[] Multiply(ReadOnlySpan<double> plain, ReadOnlySpan<double> seasonal, int period)
    {
        double[] product = new double[plain.Length + (period * seasonal.Length)];
        plain.CopyTo(product);
        for (int j = 0; j < seasonal.Length; j++)
        {
            int lag = (j + 1) * period;
            product[lag - 1] += seasonal[j];
            for (int i = 0; i < plain.Length; i++)
                product[lag + i] -= plain[i] * seasonal[j];
        }

        return product;
    }

    /// <summary>(1 - B)^d (1 - B^period)^D, the operator of Hipel and McLeod's Eq. 9.5.1.</summary>
    public static double[] Differencing(int differences, int seasonalDifferences, int period)
    {
        double[] product = [];
        for (int i = 0; i < differences; i++)
            product = Multiply(product, [1], period: 1);
        for (int i = 0; i < seasonalDifferences; i++)
            product = Multiply(product, [1], period);
        return product;
    }

    /// <summary>Turns moving-average coefficients with R's signs into those of such a polynomial, and back.</summary>
    public static double[] Negate(ReadOnlySpan<double> coefficients)
    {
        // Subtracting from 0 never gives a negative zero, which would show in a model's file.
        double[] negated = new double[coefficients.Length];
        for (int i = 0; i < negated.Length; i++)
            negated[i] = 0 - coefficients[i];
        return negated;
    }

    /// <summary>
    /// The polynomial with these partial autocorrelations. It is stationary when all lie between -1 and 1.
    /// </summary>
    public static double[] FromPartials(ReadOnlySpan<double> partials)
    {
        double[] coefficients = partials.ToArray();
        for (int order = 1; order < coefficients.Length; order++)
            AddLag(coefficients.AsSpan(0, order), partials[order]);
        return coefficients;
    }

    /// <summary>Whether every root lies further than <paramref name="radius"/> from 0.</summary>
    public static bool IsStationary(ReadOnlySpan<double> coefficients, double radius = 1)
    {
        // Putting radius x B for B moves that circle to the unit circle.
        double[] scaled = coefficients.ToArray();
        double power = 1;
        for (int i = 0; i < scaled.Length; i++)
        {
            power *= radius;
            scaled[i] *= power;
        }

        // Durbin and Levinson's recursion, run backwards, gives the partial autocorrelations.
        for (int order = scaled.Length - 1; order >= 0; order--)
        {
            double partial = scaled[order];
            if (double.IsNaN(partial) || Math.Abs(partial) >= 1)
                return false;

            AddLag(scaled.AsSpan(0, order), -partial);
            for (int i = 0; i < order; i++)
                scaled[i] /= 1 - (partial * partial);
        }

        return true;
    }

    // Durbin and Levinson's update of the earlier coefficients. Each needs its mirror image, so they change in pairs.
    private static void AddLag(Span<double> earlier, double partial)
    {
        for (int i = 0; 2 * i < earlier.Length; i++)
        {
            int mirror = earlier.Length - 1 - i;
            double front = earlier[i];
            double back = earlier[mirror];
            earlier[i] = front - (partial * back);
            earlier[mirror] = back - (partial * front);
        }
    }
}
