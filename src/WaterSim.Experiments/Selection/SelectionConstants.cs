using System.Collections.Concurrent;
using MathNet.Numerics;
using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;
using static WaterSim.Experiments.Inference.Distributions;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// The constant h of each procedure, for any number of alternatives and first stage, and any probability that beats a
/// guess. It is the h at which the chance of a wrong selection, when the best leads every rival by exactly the
/// indifference, falls to the error allowed.
/// </summary>
internal static class SelectionConstants
{
    private const double TypicalH = 4;

    // An audit asks for one constant thousands of times.
    private static readonly ConcurrentDictionary<(SelectionMethod, int, long, double), double> Cache = new();

    public static double Of(SelectionMethod method, int alternatives, long firstStage, double probability)
    {
        if (alternatives < 2)
            return 0;

        var key = (method, alternatives, firstStage, probability);
        return Cache.GetOrAdd(key, _ =>
            Rounding.Portable(Solve(method, alternatives - 1, firstStage - 1, 1 - probability))
        );
    }

    /// <summary>
    /// The h of a triangular continuation region that is left on the wrong side with probability
    /// <paramref name="error"/> at most. In Kim and Nelson's terms it is √(2η (n₀ - 1)).
    /// </summary>
    public static double Sequential(double error, double df) =>
        Math.Sqrt(df * Math.Max(0, PortableMath.Pow(2 * error, -2 / df) - 1));

    private static double Solve(SelectionMethod method, int rivals, double df, double error) =>
        method switch
        {
            SelectionMethod.DudewiczDalal => ForDudewiczDalal(rivals, df, error),
            SelectionMethod.Rinott => ForRinott(rivals, df, error),
            SelectionMethod.NelsonMatejcik => ForNelsonMatejcik(rivals, df, error),
            SelectionMethod.KimNelson => Sequential(error / rivals, df),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    // Vicens and Schaake's Eq. 42. Its integrand changes fast near z = 0 and near z = -h, and has heavy tails. So the
    // line is cut between the two, and each half is integrated over u, where z = centre + sinh(u).
    private static double ForDudewiczDalal(int rivals, double df, double error)
    {
        const double Panel = 0.25;
        const double NegligibleShareOfError = 1e-8;
        double logNormaliser =
            SpecialFunctions.GammaLn((df + 1) / 2) - SpecialFunctions.GammaLn(df / 2) - (Math.Log(df * Math.PI) / 2);
        double reach = Math.Asinh(StudentQuantile(error * NegligibleShareOfError, df));
        return SolveFalling(ChanceOfError, error, TypicalH);

        double ChanceOfError(double h)
        {
            double cut = Math.Asinh(h / 2);
            double upperHalf = Quadrature.Integrate(u => Integrand(h, centre: 0, u), -cut, reach, Panel);
            double lowerHalf = Quadrature.Integrate(u => Integrand(h, centre: -h, u), -reach, cut, Panel);
            return upperHalf + lowerHalf;
        }

        double Integrand(double h, double centre, double u)
        {
            double z = centre + Math.Sinh(u);
            double studentDensity = Math.Exp(logNormaliser - ((df + 1) / 2 * Math.Log(1 + (z * z / df))));
            return AtLeastOnce(StudentTail(z + h, df), rivals) * studentDensity * Math.Cosh(u);
        }
    }

    // Rinott, "On two-stage selection procedures and related probability-inequalities": an expectation over S²/σ² of
    // the best, and within it over that of a rival.
    private static double ForRinott(int rivals, double df, double error)
    {
        var nodes = Quadrature.VarianceRatios(df);
        return SolveFalling(ChanceOfError, error, TypicalH);

        double ChanceOfError(double h) =>
            nodes.Sum(best => best.Weight * AtLeastOnce(ChanceThatOneRivalWins(h, best.Ratio), rivals));

        double ChanceThatOneRivalWins(double h, double bestRatio)
        {
            double chance = 0;
            foreach (var (ratio, weight) in nodes)
                chance += weight * NormalTail(h / Math.Sqrt((1 / ratio) + (1 / bestRatio)));
            return chance;
        }
    }

    // The quantile of the largest of k - 1 Student variables with correlation 1/2, as in Dunnett's test.
    private static double ForNelsonMatejcik(int rivals, double df, double error)
    {
        var nodes = Quadrature.VarianceRatios(rivals * df);
        return SolveFalling(ChanceOfError, error, TypicalH);

        double ChanceOfError(double h) => nodes.Sum(node => node.Weight * ChanceAtLead(h * Math.Sqrt(2 * node.Ratio)));

        double ChanceAtLead(double lead) =>
            Quadrature.Integrate(z => AtLeastOnce(NormalTail(z + lead), rivals) * NormalDensity(z), -10, 8, panel: 0.5);
    }
}
