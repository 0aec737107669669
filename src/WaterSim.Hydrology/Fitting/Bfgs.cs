using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Minimises a smooth function of a few variables of about unit scale, by BFGS with numerical derivatives. MathNet's
/// throws when a line search stalls on a flat ridge, which likelihoods of overfitted ARMA models often have; this one
/// stops there and reports the point.
/// </summary>
internal static class Bfgs
{
    private const int MaxIterations = 200;
    private const int MaxLineSearchTrials = 30;
    private const double GradientTolerance = 1e-7;
    private const double MinProgress = 1e-13;

    // Armijo's rule: a step must gain this share of what the gradient promises.
    private const double SufficientDecrease = 1e-4;

    public static (double[] Point, double Value) Minimise(Func<double[], double> function, double[] start)
    {
        double[] point = start;
        double[] gradient = FiniteDifferences.Gradient(function, point);
        double value = function(point);
        var inverseHessian = Matrices.Identity(start.Length);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (Matrices.MaxAbs([gradient]) <= GradientTolerance)
                break;

            double[] step = Array.ConvertAll(inverseHessian, row => -Matrices.Dot(row, gradient));
            var (next, nextValue) = Backtrack(function, point, value, gradient, step);
            bool madeProgress = nextValue < value - MinProgress;
            if (!madeProgress)
                break;

            double[] nextGradient = FiniteDifferences.Gradient(function, next);
            Update(inverseHessian, step, gradient, nextGradient);
            point = next;
            value = nextValue;
            gradient = nextGradient;
        }

        return (point, value);
    }

    // Shortens the step in place: first so that no variable moves by more than 1, and then by halves.
    private static (double[] Point, double Value) Backtrack(
        Func<double[], double> function,
        double[] point,
        double value,
        double[] gradient,
        double[] step
    )
    {
        double[] next = new double[point.Length];
        double nextValue = double.NaN;
        for (int trial = 0; trial < MaxLineSearchTrials; trial++)
        {
            double factor = trial == 0 ? Math.Min(1, 1 / Matrices.MaxAbs([step])) : 0.5;
            for (int i = 0; i < step.Length; i++)
            {
                step[i] *= factor;
                next[i] = point[i] + step[i];
            }

            nextValue = function(next);
            if (nextValue <= value + (SufficientDecrease * Matrices.Dot(step, gradient)))
                break;
        }

        return (next, nextValue);
    }

    // The update of the inverse Hessian H, for a step s that changed the gradient by y.
    private static void Update(double[][] h, double[] s, double[] gradient, double[] nextGradient)
    {
        double[] y = new double[s.Length];
        for (int i = 0; i < y.Length; i++)
            y[i] = nextGradient[i] - gradient[i];

        double curvature = Matrices.Dot(s, y);
        if (double.IsNaN(curvature) || curvature <= 0)
            return;

        double[] hy = Array.ConvertAll(h, row => Matrices.Dot(row, y));
        double scale = 1 + (Matrices.Dot(y, hy) / curvature);
        for (int i = 0; i < s.Length; i++)
        {
            for (int j = 0; j < s.Length; j++)
                h[i][j] += ((scale * s[i] * s[j]) - (s[i] * hy[j]) - (hy[i] * s[j])) / curvature;
        }
    }
}
