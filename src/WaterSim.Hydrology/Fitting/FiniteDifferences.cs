using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Derivatives by central differences.</summary>
internal static class FiniteDifferences
{
    /// <summary>For variables of about unit scale. A derivative that is not finite is 0.</summary>
    public static double[] Gradient(Func<double[], double> function, double[] x)
    {
        const double Step = 1e-5;
        double[] gradient = new double[x.Length];
        double[] moved = [.. x];
        for (int i = 0; i < x.Length; i++)
        {
            moved[i] = x[i] + Step;
            double above = function(moved);
            moved[i] = x[i] - Step;
            double below = function(moved);
            moved[i] = x[i];
            gradient[i] = SeriesStatistics.OrZero((above - below) / (2 * Step));
        }

        return gradient;
    }

    public static double[][] Hessian(Func<double[], double> function, double[] x, double step)
    {
        double At(int i, int stepsOfI, int j, int stepsOfJ)
        {
            double[] moved = [.. x];
            moved[i] += stepsOfI * step;
            moved[j] += stepsOfJ * step;
            return function(moved);
        }

        var hessian = Matrices.Zero(x.Length, x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double difference = At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1);
                hessian[i][j] = difference / (4 * step * step);
                hessian[j][i] = hessian[i][j];
            }
        }

        return hessian;
    }
}
