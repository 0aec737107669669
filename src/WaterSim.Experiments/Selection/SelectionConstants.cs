using System.Collections.Concurrent;
using MathNet.Numerics;
using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;
using static WaterSim.Experiments.Inference.Distributions;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// The constant h of each procedure, for any number of alternatives, first stage and probability above 1 /
/// alternatives.
/// </summary>
internal static class SelectionConstants
{
    // An audit asks for one constant thousands of times.
    private static readonly ConcurrentDictionary<(SelectionMethod, int, long, double), double> Known = new();

    public static double Of(SelectionMethod method, int alternatives, long firstStage, double probability) =>
        alternatives < 2 ? 0 : Known.GetOrAdd((method, alternatives, firstStage, probability), _ => Portable(
                    method switch
                    {
                        SelectionMethod.DudewiczDalal => DudewiczDalal(
                            alternatives - 1,
                            firstStage - 1,
                            1 - probability
                        ),
                        SelectionMethod.Rinott => Rinott(alternatives - 1, firstStage - 1, 1 - probability),
                        SelectionMethod.NelsonMatejcik => NelsonMatejcik(
                            alternatives - 1,
                            firstStage - 1,
                            1 - probability
                        ),
                        SelectionMethod.KimNelson => Sequential((1 - probability) / (alternatives - 1), firstStage - 1),
                        _ => throw new ArgumentOutOfRangeException(nameof(method)),
                    }
                ));

    /// <summary>
    /// The h of a triangular continuation region that is left on the wrong side with probability
    /// <paramref name="error"/> at most.
    /// </summary>
    public static double Sequential(double error, double freedom) =>
        Math.Sqrt(freedom * Math.Max(0, PortableMath.Pow(2 * error, -2 / freedom) - 1));

    // Vicens and Schaake's Eq. 42.
    private static double DudewiczDalal(int rivals, double freedom, double error)
    {
        const double Panel = 0.25;
        double logScale =
            SpecialFunctions.GammaLn((freedom + 1) / 2)
            - SpecialFunctions.GammaLn(freedom / 2)
            - (Math.Log(freedom * Math.PI) / 2);
        double reach = Math.Asinh(StudentQuantile(error * 1e-8, freedom));
        return Root(Miss, error, guess: 4);

        // The integrand changes fast near 0 and near -h, and has heavy tails. Each half is stretched about its own
        // centre.
        double Miss(double h)
        {
            double middle = Math.Asinh(h / 2);
            return Quadrature.Integrate(u => Stretched(u, 0), -middle, reach, Panel)
                + Quadrature.Integrate(u => Stretched(u, -h), -reach, middle, Panel);

            double Stretched(double u, double centre)
            {
                double z = centre + Math.Sinh(u),
                    density = Math.Exp(logScale - ((freedom + 1) / 2 * Math.Log(1 + (z * z / freedom))));
                return AnyOf(StudentTail(z + h, freedom), rivals) * density * Math.Cosh(u);
            }
        }
    }

    // Rinott, "On two-stage selection procedures and related probability-inequalities".
    private static double Rinott(int rivals, double freedom, double error)
    {
        var ratios = Quadrature.VarianceRatios(freedom);
        return Root(h => ratios.Sum(best => best.Weight * AnyOf(Overtaken(h, best.Ratio), rivals)), error, guess: 4);

        double Overtaken(double h, double bestRatio)
        {
            double sum = 0;
            foreach (var (ratio, weight) in ratios)
                sum += weight * NormalTail(h / Math.Sqrt((1 / ratio) + (1 / bestRatio)));
            return sum;
        }
    }

    // The quantile of the largest of k - 1 Student variables with correlation 1/2.
    private static double NelsonMatejcik(int rivals, double freedom, double error)
    {
        var ratios = Quadrature.VarianceRatios(rivals * freedom);
        return Root(h => ratios.Sum(node => node.Weight * Miss(h * Math.Sqrt(2 * node.Ratio))), error, guess: 4);

        double Miss(double lead) =>
            Quadrature.Integrate(z => AnyOf(NormalTail(z + lead), rivals) * NormalDensity(z), -10, 8, panel: 0.5);
    }
}
