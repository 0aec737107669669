namespace WaterSim.Hydrology.Algebra;

/// <summary>Autoregressive operators 1 - c1 B - c2 B^2 - ..., each given by its coefficients c.</summary>
internal static class Polynomials
{
    /// <summary>The product of an operator in B and one in B^period.</summary>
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

    /// <summary>(1 - B)^d (1 - B^period)^D.</summary>
    public static double[] Differencing(int plain, int seasonal, int period)
    {
        double[] product = [];
        for (int i = 0; i < plain + seasonal; i++)
            product = Multiply(product, [1], i < plain ? 1 : period);
        return product;
    }

    /// <summary>Turns a moving-average operator, with R's signs, into this form, and back.</summary>
    public static double[] Negate(ReadOnlySpan<double> coefficients)
    {
        double[] negated = new double[coefficients.Length];
        for (int i = 0; i < negated.Length; i++)
            negated[i] = 0 - coefficients[i];
        return negated;
    }

    /// <summary>
    /// The operator with these partial autocorrelations. It is stationary when all lie between -1 and 1.
    /// </summary>
    public static double[] FromPartials(ReadOnlySpan<double> partials)
    {
        double[] coefficients = partials.ToArray();
        for (int order = 1; order < coefficients.Length; order++)
            AddLag(coefficients.AsSpan(0, order), partials[order]);
        return coefficients;
    }

    /// <summary>Durbin and Levinson's update of the earlier coefficients when a lag is added.</summary>
    public static void AddLag(Span<double> earlier, double partial)
    {
        for (int i = 0, j = earlier.Length - 1; i <= j; i++, j--)
            (earlier[i], earlier[j]) = (earlier[i] - (partial * earlier[j]), earlier[j] - (partial * earlier[i]));
    }

    /// <summary>Whether every root lies further than <paramref name="radius"/> from 0.</summary>
    public static bool IsStationary(ReadOnlySpan<double> coefficients, double radius = 1)
    {
        double[] scaled = coefficients.ToArray();
        double power = 1;
        for (int i = 0; i < scaled.Length; i++)
        {
            power *= radius;
            scaled[i] *= power;
        }

        for (int order = scaled.Length - 1; order >= 0; order--)
        {
            double partial = scaled[order];
            if (!(Math.Abs(partial) < 1))
                return false;
            AddLag(scaled.AsSpan(0, order), -partial);
            for (int i = 0; i < order; i++)
                scaled[i] /= 1 - (partial * partial);
        }

        return true;
    }
}
