namespace WaterSim.Hydrology.Algebra;

/// <summary>
/// Searches along one variable. They stay inside their bounds and never fail: with no answer inside, they end at the
/// nearer bound.
/// </summary>
internal static class UnivariateSearch
{
    private const double InverseGoldenRatio = 0.6180339887498949;

    /// <summary>Where a rising function crosses 0, by bisection.</summary>
    public static double Root(Func<double, double> rising, double low, double high, int halvings = 40)
    {
        for (int i = 0; i < halvings; i++)
        {
            double middle = (low + high) / 2;
            if (rising(middle) < 0)
                low = middle;
            else
                high = middle;
        }

        return (low + high) / 2;
    }

    /// <summary>Where a function with one trough is least, by golden-section search.</summary>
    public static double Minimum(Func<double, double> function, double low, double high, double tolerance)
    {
        double left = high - (InverseGoldenRatio * (high - low));
        double right = low + (InverseGoldenRatio * (high - low));
        double atLeft = function(left);
        double atRight = function(right);
        while (high - low > tolerance)
        {
            if (atLeft < atRight)
            {
                high = right;
                right = left;
                atRight = atLeft;
                left = high - (InverseGoldenRatio * (high - low));
                atLeft = function(left);
            }
            else
            {
                low = left;
                left = right;
                atLeft = atRight;
                right = low + (InverseGoldenRatio * (high - low));
                atRight = function(right);
            }
        }

        return (low + high) / 2;
    }
}
