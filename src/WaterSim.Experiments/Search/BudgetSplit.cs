using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Search;

/// <summary>
/// Many short runs or a few long ones? Cheng, "Determining efficient simulation run lengths for real time decision
/// making".
/// </summary>
internal static class BudgetSplit
{
    /// <summary>
    /// Eq. 2: the chance that the candidates include one of the <paramref name="top"/> best of a finite list.
    /// </summary>
    public static double Inclusion(long candidates, long population, double top) =>
        Distributions.Portable(1 - Math.Pow(1 - Math.Min(1, (double)candidates / population), top));

    /// <summary>
    /// Eq. 12: the chance that the candidate that looks best is truly in the top share of an endless normal population.
    /// </summary>
    /// <param name="spread">The variance of the candidates' true means.</param>
    /// <param name="noise">The variance of one candidate's observed mean about its true one.</param>
    public static double Probability(long candidates, double spread, double noise, double topShare) =>
        1 - Distributions.Portable(Miss(candidates, spread, noise, topShare));

    /// <summary>Eq. 14: the number of candidates with the best chance.</summary>
    /// <param name="noise">The noise's variance when the budget is split among so many.</param>
    public static long BestCount(long most, double spread, Func<long, double> noise, double topShare)
    {
        const int Points = 16;
        long low = 1,
            high = most;
        while (true)
        {
            // The chance has one peak, so each pass narrows to the neighbours of the best point of a geometric grid.
            bool last = high - low <= Points;
            long[] grid =
            [
                .. Enumerable
                    .Range(0, Points + 1)
                    .Select(i => last ? Math.Min(high, low + i) : Geometric(i))
                    .Distinct(),
            ];
            int best = Enumerable
                .Range(0, grid.Length)
                .MinBy(i => Distributions.Portable(Miss(grid[i], spread, noise(grid[i]), topShare)));
            if (last)
                return grid[best];
            (low, high) = (grid[Math.Max(0, best - 1)], grid[Math.Min(grid.Length - 1, best + 1)]);
        }

        long Geometric(int i) => (long)Math.Round(low * PortableMath.Pow((double)high / low, (double)i / Points));
    }

    // Given the lowest observed value, in standard units, the true value behind it is normal. That leaves one integral
    // of Cheng's two.
    private static double Miss(long candidates, double spread, double noise, double topShare)
    {
        const double Reach = 9,
            Panel = 0.25;
        if (spread <= 0)
            return 1 - topShare;

        double correlation = Math.Sqrt(spread / (spread + noise)),
            doubt = Math.Sqrt(Math.Max(1e-24, noise / (spread + noise))),
            top = NormalQuantile.Of(topShare);
        double edge = top / correlation,
            width = 8 * doubt / correlation;
        double from = Math.Clamp(edge - width, -Reach, Reach),
            to = Math.Clamp(edge + width, -Reach, Reach);
        return Quadrature.Integrate(Missed, from, to, Math.Min(Panel, width / 8))
            + Quadrature.Integrate(Missed, to, Reach, Panel);

        double Missed(double lowest)
        {
            double othersAbove = candidates == 1 ? 1 : Math.Pow(Distributions.NormalTail(lowest), candidates - 1);
            return candidates
                * Distributions.NormalDensity(lowest)
                * othersAbove
                * Distributions.NormalTail((top - (correlation * lowest)) / doubt);
        }
    }
}
