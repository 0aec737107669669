namespace WaterSim.Hydrology.Algebra;

/// <summary>
/// One-dimensional searches that stay inside their bounds and never fail: with no answer inside, they end at the nearer
/// bound.
/// </summary>
internal static class Roots
{
    /// <summary>Where a rising function crosses 0.</summary>
    public static double Bisect(Func<double, double> rising, double low, double high, int halvings = 40)
    {
        for (int i = 0; i < halvings; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>Where a function with one trough is least, by golden sections.</summary>
    public static double Least(Func<double, double> function, double low, double high, double tolerance)
    {
        const double Golden = 0.6180339887498949;
        double left = high - (Golden * (high - low)),
            right = low + (Golden * (high - low));
        double atLeft = function(left),
            atRight = function(right);
        while (high - low > tolerance)
        {
            if (atLeft < atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                left = high - (Golden * (high - low));
                atLeft = function(left);
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                right = low + (Golden * (high - low));
                atRight = function(right);
            }
        }

        return (low + high) / 2;
    }
}
