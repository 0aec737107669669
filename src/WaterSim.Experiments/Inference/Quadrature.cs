namespace WaterSim.Experiments.Inference;

/// <summary>
/// Fixed rules for the smooth integrals behind the procedures' constants. They are on the start-up path, so they are
/// not adaptive.
/// </summary>
internal static class Quadrature
{
    // Six-point Gauss-Legendre on [-1, 1].
    private static readonly double[] Abscissas = [0.2386191860831969, 0.6612093864662645, 0.9324695142031521];
    private static readonly double[] Weights = [0.4679139345726910, 0.3607615730481386, 0.1713244923791704];

    /// <param name="panel">The width over which the integrand changes little.</param>
    public static double Integrate(Func<double, double> integrand, double from, double to, double panel)
    {
        int panels = Math.Max(1, (int)Math.Ceiling((to - from) / panel));
        double half = (to - from) / panels / 2,
            sum = 0;
        for (int p = 0; p < panels; p++)
        {
            double centre = from + (((2 * p) + 1) * half);
            for (int i = 0; i < Abscissas.Length; i++)
                sum +=
                    Weights[i]
                    * (integrand(centre - (half * Abscissas[i])) + integrand(centre + (half * Abscissas[i])));
        }

        return sum * half;
    }

    /// <summary>
    /// Nodes and weights for an expectation over S²/σ², a chi-square variable divided by its degrees of freedom.
    /// </summary>
    public static (double Ratio, double Weight)[] VarianceRatios(double freedom)
    {
        // The trapezoid rule converges geometrically in the logarithm, where the density is smooth and its tails fall
        // fast.
        const double Negligible = -42;
        double spacing = Math.Min(0.15, 0.4 * Math.Sqrt(2 / freedom));
        List<(double Ratio, double Weight)> nodes = [];
        foreach (int direction in (int[])[1, -1])
        {
            for (double u = Math.Min(0, direction) * spacing; LogDensity(u) > Negligible; u += direction * spacing)
                nodes.Add((Math.Exp(u), Math.Exp(LogDensity(u))));
        }

        double total = nodes.Sum(node => node.Weight);
        return [.. nodes.Select(node => (node.Ratio, node.Weight / total))];

        double LogDensity(double u) => freedom / 2 * (u + 1 - Math.Exp(u));
    }
}
