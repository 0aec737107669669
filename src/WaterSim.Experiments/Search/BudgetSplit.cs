using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Search;

/// <summary>
/// The split of a budget between many short runs and a few long ones: Cheng, "Determining efficient simulation run
/// lengths for real time decision making".
/// </summary>
internal static class BudgetSplit
{
    private const int GridIntervals = 16;

    /// <summary>
    /// Eq. 2: the chance that the candidates include one of the <paramref name="top"/> best of a finite list.
    /// </summary>
    public static double Inclusion(long candidates, long population, double top)
    {
        double shareTried = Math.Min(1, (double)candidates / population);
        return Rounding.Portable(1 - Math.Pow(1 - shareTried, top));
    }

    /// <summary>
    /// Eq. 12: the chance that the candidate that looks best is truly in the top share of an endless normal population.
    /// </summary>
    /// <param name="spread">The variance of the candidates' true means.</param>
    /// <param name="noise">The variance of one candidate's observed mean about its true one.</param>
    public static double Probability(long candidates, double spread, double noise, double topShare) =>
        1 - Rounding.Portable(ChanceOfMiss(candidates, spread, noise, topShare));

    /// <summary>Eq. 14: the number of candidates with the best chance.</summary>
    /// <param name="noise">The noise's variance when the budget is split among so many.</param>
    public static long BestCount(long maxCandidates, double spread, Func<long, double> noise, double topShare)
    {
        // The chance has one peak, so each pass narrows to the neighbours of the best point of a geometric grid.
        long low = 1;
        long high = maxCandidates;
        while (high - low > GridIntervals)
        {
            long[] grid = GeometricGrid(low, high);
            int best = Array.IndexOf(grid, grid.MinBy(MissWith));
            low = grid[Math.Max(0, best - 1)];
            high = grid[Math.Min(grid.Length - 1, best + 1)];
        }

        var everyCount = Enumerable.Range(0, (int)(high - low) + 1).Select(i => low + i);
        return everyCount.MinBy(MissWith);

        double MissWith(long count) => Rounding.Portable(ChanceOfMiss(count, spread, noise(count), topShare));
    }

    private static long[] GeometricGrid(long low, long high)
    {
        double ratio = (double)high / low;
        return [.. Enumerable.Range(0, GridIntervals + 1).Select(CountAt).Distinct()];

        long CountAt(int i) => (long)Math.Round(low * PortableMath.Pow(ratio, (double)i / GridIntervals));
    }

    // One less Eq. 10, in standard units and with Cheng's sign: lowest is best. Given the lowest observed value, the
    // true value behind it is normal, which leaves one integral of his two.
    private static double ChanceOfMiss(long candidates, double spread, double noise, double topShare)
    {
        const double Reach = 9;
        const double Panel = 0.25;
        const double DeviationsOfRise = 8;
        const double MinResidualVariance = 1e-24;
        if (spread <= 0)
            return 1 - topShare;

        // A true value is the observed one times this correlation, plus a residual.
        double correlation = Math.Sqrt(spread / (spread + noise));
        double residualSd = Math.Sqrt(Math.Max(MinResidualVariance, noise / (spread + noise)));
        double topEdge = NormalQuantile.Of(topShare);

        // The chance of a miss rises from 0 to 1 around one observed value, steeply if the noise is small.
        double middleOfRise = topEdge / correlation;
        double halfWidthOfRise = DeviationsOfRise * residualSd / correlation;
        double from = Math.Clamp(middleOfRise - halfWidthOfRise, -Reach, Reach);
        double to = Math.Clamp(middleOfRise + halfWidthOfRise, -Reach, Reach);
        double panelInRise = Math.Min(Panel, halfWidthOfRise / DeviationsOfRise);
        return Quadrature.Integrate(Density, from, to, panelInRise) + Quadrature.Integrate(Density, to, Reach, Panel);

        double Density(double lowest)
        {
            double othersAbove = candidates == 1 ? 1 : Math.Pow(Distributions.NormalTail(lowest), candidates - 1);
            double densityOfLowest = candidates * Distributions.NormalDensity(lowest) * othersAbove;
            return densityOfLowest * Distributions.NormalTail((topEdge - (correlation * lowest)) / residualSd);
        }
    }
}
