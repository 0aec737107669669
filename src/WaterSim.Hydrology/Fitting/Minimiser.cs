using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// BFGS with numerical derivatives, for a smooth function of a few variables of about unit scale. MathNet's throws when
/// a line search stalls on a flat ridge, which likelihoods of overfitted ARMA models often have; this one stops there
/// and reports the point.
/// </summary>
internal static class Minimiser
{
    private const int MaxIterations = 200,
        MaxHalvings = 30;
    private const double Nudge = 1e-5,
        FlatSlope = 1e-7,
        NoProgress = 1e-13,
        Sufficient = 1e-4;

    public static (double[] Point, double Value) Minimise(Func<double[], double> function, double[] start)
    {
        int n = start.Length;
        double[] x = start,
            slope = Gradient(function, x);
        double value = function(x);
        var inverse = Matrices.Identity(n);
        for (int iteration = 0; iteration < MaxIterations && Matrices.Largest([slope]) > FlatSlope; iteration++)
        {
            double[] step = Array.ConvertAll(inverse, row => -Matrices.Dot(row, slope)),
                next = new double[n];
            double nextValue = double.NaN,
                shrink = Math.Min(1, 1 / Matrices.Largest([step]));
            for (
                int halving = 0;
                halving < MaxHalvings && !(nextValue <= value + (Sufficient * Matrices.Dot(step, slope)));
                halving++, shrink = 0.5
            )
            {
                for (int i = 0; i < n; i++)
                {
                    step[i] *= shrink;
                    next[i] = x[i] + step[i];
                }

                nextValue = function(next);
            }

            if (!(nextValue < value - NoProgress))
                break;
            double[] nextSlope = Gradient(function, next);
            Update(inverse, step, slope, nextSlope);
            (x, value, slope) = (next, nextValue, nextSlope);
        }

        return (x, value);
    }

    /// <summary>By central differences.</summary>
    public static double[][] Hessian(Func<double[], double> function, double[] x, double nudge)
    {
        double At(int i, int alongI, int j, int alongJ)
        {
            double[] moved = [.. x];
            moved[i] += alongI * nudge;
            moved[j] += alongJ * nudge;
            return function(moved);
        }

        var hessian = Matrices.Zero(x.Length, x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                hessian[i][j] = hessian[j][i] =
                    (At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1)) / (4 * nudge * nudge);
        }

        return hessian;
    }

    private static double[] Gradient(Func<double[], double> function, double[] x)
    {
        double[] slope = new double[x.Length],
            moved = [.. x];
        for (int i = 0; i < x.Length; i++)
        {
            moved[i] = x[i] + Nudge;
            double above = function(moved);
            moved[i] = x[i] - Nudge;
            slope[i] = SeriesStatistics.OrZero((above - function(moved)) / (2 * Nudge));
            moved[i] = x[i];
        }

        return slope;
    }

    private static void Update(double[][] inverse, double[] step, double[] slope, double[] nextSlope)
    {
        double[] change = new double[step.Length];
        for (int i = 0; i < change.Length; i++)
            change[i] = nextSlope[i] - slope[i];
        double curvature = Matrices.Dot(step, change);
        if (!(curvature > 0))
            return;

        double[] bent = Array.ConvertAll(inverse, row => Matrices.Dot(row, change));
        double stretch = 1 + (Matrices.Dot(change, bent) / curvature);
        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
                inverse[i][j] +=
                    ((stretch * step[i] * step[j]) - (step[i] * bent[j]) - (bent[i] * step[j])) / curvature;
        }
    }
}
